// Faulty on purpose: it raises `unselected-com`.
// The loop counts to 3 where the glass has 4 COMs, so no a or f segment can be darkened.

#include "lcd3.h"

int main(void) {
    uint8_t dark[4];
    for (uint8_t com = 0; com < 4; com++) dark[com] = dark_segs(427, com);
    DDRC = ALL_SEGS;
    for (;;) {
        for (uint8_t com = 0; com < 3; com++) {
            DDRB = 1 << com;
            PORTB = 1 << com;
            PORTC = dark[com] ^ ALL_SEGS;
            _delay_ms(2);
            PORTB = 0;
            PORTC = dark[com];
            _delay_ms(2);
        }
    }
}

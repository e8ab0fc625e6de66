// Holds a segment at DC for a while, and later runs into a word of erased flash.
#include <avr/io.h>
#include <util/delay.h>

int main(void) {
    DDRB = 0x0F;
    DDRC = 0x3F;
    PORTC = 0x01;
    _delay_ms(1500);
    PORTC = 0;
    _delay_ms(2500);
    asm(".word 0xFFFF");
    for (;;) {}
}

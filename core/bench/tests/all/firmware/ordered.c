// A 1/4-duty drive for the lcd3 wiring at 8 MHz, sound unless a macro says otherwise:
//   ORDER       the COMs of a frame, from 0
//   PULLED      how many frames from the start have the idle COMs' pull-ups on
//   SEG_PINS    those of port C that are driven
//   WAIT_MS     a wait after each frame
//   LAMPS       pins of port D that are switched with every step

#include <avr/io.h>
#include <util/delay.h>

#ifndef ORDER
#define ORDER 0, 1, 2, 3
#endif
#ifndef PULLED
#define PULLED 0
#endif
#ifndef SEG_PINS
#define SEG_PINS 0x3F
#endif
#ifndef LAMPS
#define LAMPS 0
#endif

static const uint8_t COMS[] = {ORDER};
static const uint8_t DARK_SEGS[4] = {0x08, 0x19, 0x3D, 0x25};

static void step(uint8_t com, uint8_t level, uint8_t pull_ups) {
    uint8_t bit = 1 << com;
    DDRB = bit;
    PORTB = (level & bit) | (pull_ups & ~bit);
    PORTC = (DARK_SEGS[com] ^ level) & SEG_PINS;
    PIND = LAMPS;
    _delay_ms(2);
}

int main(void) {
    DDRC = SEG_PINS;
    DDRD = LAMPS;
    for (int16_t frame = 0;; frame += frame < PULLED) {
        for (uint8_t turn = 0; turn < sizeof COMS; turn++) {
            step(COMS[turn], 0xFF, frame < PULLED ? 0x0F : 0);
            step(COMS[turn], 0x00, frame < PULLED ? 0x0F : 0);
        }
#ifdef WAIT_MS
        _delay_ms(WAIT_MS);
#endif
    }
}

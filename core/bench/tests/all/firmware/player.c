// Plays a table of port states, which the test appends to the image at TABLE.
// The table has the number of rows and of rounds (0 for no end), and then the rows.

#include <avr/io.h>
#include <avr/pgmspace.h>
#include <util/delay_basic.h>

struct row {
    uint8_t port[3], direction[3];
    uint16_t micros;  // at 4 MHz
};

int main(void) {
    uint8_t rows = pgm_read_byte(TABLE), rounds = pgm_read_byte(TABLE + 1);
    for (uint8_t round = 0; !rounds || round < rounds; round++) {
        for (uint8_t index = 0; index < rows; index++) {
            struct row row;
            memcpy_P(&row, (const void *)(TABLE + 2 + index * sizeof row), sizeof row);
#if DIRECTION_FIRST
            DDRB = row.direction[0], DDRC = row.direction[1], DDRD = row.direction[2];
#endif
            PORTB = row.port[0], PORTC = row.port[1], PORTD = row.port[2];
            DDRB = row.direction[0], DDRC = row.direction[1], DDRD = row.direction[2];
            _delay_loop_2(row.micros);
        }
    }
    for (;;) _delay_loop_2(0);
}

/* A variable of each kind, and calls three deep. The tests find lines by their comments. */
#include <stdbool.h>
#include <stdint.h>
#ifdef __AVR__
#include <avr/pgmspace.h>
#else
#define PROGMEM
#endif
#define APART __attribute__((noinline, noclone))

enum Mode { OFF, SLOW = 5, BACK = -2 };
struct Point { int16_t x, y; };
struct Shape { struct Point corner; unsigned sides : 3; int tilt : 7; const char *label; };

volatile uint8_t sink;
int32_t below = -100000;
uint64_t wide = 0x123456789aULL;
bool ready = true;
char letter = 'A';
float ratio = 1.5f;
enum Mode mode = BACK;
char title[8] = "a\"b\n";
uint8_t grid[2][3] = {{1, 2, 3}, {4, 5, 200}};
struct Shape shape = {{-3, 4}, 5, -9, "kite"};
struct Point *corner = &shape.corner;
struct Point *nowhere;
const uint16_t table[] PROGMEM = {10, 20, 300};
int never_used = 7;
void leaf(int16_t);
void (*hook)(int16_t) = leaf;
const void *volatile kept;

APART void leaf(int16_t amount) {
    static volatile uint8_t calls = 40;
    sink = amount; /* leaf */
    calls++;
}

static inline __attribute__((always_inline)) void wrapper(int16_t twice) {
    leaf(twice + 1); /* wrapper */
    sink = twice;
}

APART void middle(int16_t count, int16_t spent) { /* entry */
    volatile uint8_t digits[70] = {7, 8, 9};
    sink = spent;
    wrapper(2 * count); /* middle */
    sink = digits[1] + count;
}

int main(void) {
    kept = &below, kept = &wide, kept = &ready, kept = &letter, kept = &ratio, kept = &mode;
    kept = title, kept = grid, kept = &corner, kept = &nowhere, kept = table, kept = &hook;
    for (int16_t round = 300;; round += sink) {
        middle(round, sink); /* main */
    }
}

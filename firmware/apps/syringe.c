/* A syringe pump. It obeys one command a line, with volumes in microlitres:
 *
 *     D50    set the dose       +     give the dose       -     draw the dose back
 *                               +20   give that much      -20   draw that much back
 *
 * It refuses anything else, and any volume over the safe limit. */
#include "board.h"

enum { LINE_BYTES = 8, MOST_DIGITS = 4, SAFE_LIMIT = 500, STEP_TIME = 20 };

struct pump {
    uint16_t dose;
    int16_t total;
    uint16_t refused;
};

struct command {
    char letter;
    void (*obey)(struct pump *pump, uint16_t volume);
};

static void turn_motor(void)
{
    board_pulse(LINE_STEP);
    board_delay(STEP_TIME);
}

static void set_dose(struct pump *pump, uint16_t volume)
{
    pump->dose = volume;
}

static void push(struct pump *pump, uint16_t volume)
{
    board_raise(LINE_FORWARD);
    for (uint16_t steps = volume / SYRINGE_MICROLITRES_PER_STEP; steps > 0; steps--) {
        bool is_empty = board_signal();
        if (is_empty)
            return;
        turn_motor();
        pump->total += SYRINGE_MICROLITRES_PER_STEP;
    }
}

/* Only as far back as the plunger stood at the start. */
static void pull(struct pump *pump, uint16_t volume)
{
    board_lower(LINE_FORWARD);
    for (uint16_t steps = volume / SYRINGE_MICROLITRES_PER_STEP; steps && pump->total; steps--) {
        turn_motor();
        pump->total -= SYRINGE_MICROLITRES_PER_STEP;
    }
}

static const struct command commands[] = {{'D', set_dose}, {'+', push}, {'-', pull}};

/* Returns the length of the line, of which at most LINE_BYTES are kept. */
static unsigned read_line(char *line)
{
    unsigned length = 0;
    while (board_has_byte()) {
        char character = (char)board_take_byte();
        if (character == '\n')
            break;
        if (character == '\r')
            continue;
        if (length < LINE_BYTES)
            line[length] = character;
        length++;
    }
    return length;
}

static bool parse_volume(const char *digits, unsigned count, uint16_t *volume)
{
    if (count > MOST_DIGITS)
        return false;
    *volume = 0;
    for (unsigned i = 0; i < count; i++) {
        if (digits[i] < '0' || digits[i] > '9')
            return false;
        *volume = (uint16_t)(*volume * 10 + (uint16_t)(digits[i] - '0'));
    }
    return *volume <= SAFE_LIMIT;
}

static bool run_command(struct pump *pump, const char *line, unsigned length)
{
    uint16_t volume = pump->dose;
    if (length > 1 && !parse_volume(line + 1, length - 1, &volume))
        return false;
    for (unsigned i = 0; i < sizeof commands / sizeof commands[0]; i++) {
        if (commands[i].letter == line[0]) {
            commands[i].obey(pump, volume);
            return true;
        }
    }
    return false;
}

void application(void)
{
    struct pump pump = {0};
    board_init();
    board_raise(LINE_ENABLE);
    board_pause();
    while (board_has_byte()) {
        char line[LINE_BYTES];
        unsigned length = read_line(line);
        if (length > 0 && !run_command(&pump, line, length))
            pump.refused++;
    }
    board_lower(LINE_ENABLE);
    board_report(SYRINGE_TOTAL, pump.total);
    board_report(SYRINGE_REFUSED, pump.refused);
}

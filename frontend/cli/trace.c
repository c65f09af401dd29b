#include "frontend/cli/trace.h"

#include <inttypes.h>

enum { MOST_COLUMNS = 17, DECIMAL_DIGITS = 20 };

struct layout {
    unsigned digits;
    unsigned count;
    uint8_t registers[MOST_COLUMNS]; /* by their index in machine_ops.registers */
};

static const struct layout layouts[] = {
    [BOARD_ACFA] = {4, 15, {0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}},
    [BOARD_STM32L552] = {8, 17, {15, 13, 14, 16, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}},
};

void trace_print_line(const struct machine *machine, FILE *stream)
{
    const struct layout *layout = &layouts[machine->board];
    char line[DECIMAL_DIGITS + MOST_COLUMNS * 9 + 2];
    char *end =
        line + snprintf(line, sizeof line, "%" PRIu64, machine->ops->status(machine).cycles);
    for (unsigned i = 0; i < layout->count; i++) {
        uint32_t value = machine->ops->read_register(machine, layout->registers[i]);
        *end++ = ' ';
        for (unsigned digit = layout->digits; digit-- > 0;)
            *end++ = "0123456789abcdef"[value >> 4 * digit & 0xf];
    }
    *end++ = '\n';
    fwrite(line, 1, (size_t)(end - line), stream);
}

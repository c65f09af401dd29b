/* Bytes on their way to a UART's receive pin. The UART takes them one frame at a time, at its
 * own baud rate, starting no earlier than the cycle at which each was sent. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "emu/core/cycle.h"

enum { SERIAL_LINE_BYTES = 8192 };

struct serial_line {
    uint32_t sent;
    uint32_t taken;
    uint8_t bytes[SERIAL_LINE_BYTES];
    uint64_t sent_at[SERIAL_LINE_BYTES];
};

static inline uint32_t serial_line_room(const struct serial_line *line)
{
    return SERIAL_LINE_BYTES - (line->sent - line->taken);
}

/* False if the line is full. */
static inline bool serial_line_send(struct serial_line *line, uint8_t byte, uint64_t cycle)
{
    if (!serial_line_room(line))
        return false;
    line->bytes[line->sent % SERIAL_LINE_BYTES] = byte;
    line->sent_at[line->sent++ % SERIAL_LINE_BYTES] = cycle;
    return true;
}

/* When the oldest waiting byte was sent, or NEVER. */
static inline uint64_t serial_line_next(const struct serial_line *line)
{
    return line->sent == line->taken ? NEVER : line->sent_at[line->taken % SERIAL_LINE_BYTES];
}

static inline uint8_t serial_line_take(struct serial_line *line)
{
    return line->bytes[line->taken++ % SERIAL_LINE_BYTES];
}

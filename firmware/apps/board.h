/* All that an application needs of a board, for both boards: the buses of wiring.h and a time
 * base. The UART belongs to the verifier and the timers to the trusted code, so everything here is
 * polled GPIO. Time comes from the clock bus, which keeps results right at any clock rate and
 * optimisation level.
 *
 * What a polling loop uses is always inlined, as a call and its return are two log entries. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "wiring.h"

#define BOARD_INLINE static inline __attribute__((always_inline))

/* The attested operation, which each program defines. */
void application(void);

BOARD_INLINE void board_init(void);
BOARD_INLINE uint8_t board_lines(void);
BOARD_INLINE void board_raise(uint8_t lines);
BOARD_INLINE void board_lower(uint8_t lines);
BOARD_INLINE uint8_t board_data(void);
BOARD_INLINE void board_set_results(uint8_t byte);
BOARD_INLINE uint8_t board_microseconds(void);
/* About 5 microseconds without a branch, so that waiting does not flood the log. */
BOARD_INLINE void board_pause(void);

#define BOARD_TEN_TIMES(code) code code code code code code code code code code

#ifdef __MSP430__
#include "board_acfa.h"
#else
#include "board_stm32l552.h"
#endif

BOARD_INLINE void board_pulse(uint8_t lines)
{
    board_raise(lines);
    board_lower(lines);
}

BOARD_INLINE bool board_signal(void)
{
    return board_lines() & LINE_SIGNAL;
}

BOARD_INLINE bool board_has_byte(void)
{
    return board_lines() & LINE_READY;
}

BOARD_INLINE uint8_t board_take_byte(void)
{
    uint8_t byte = board_data();
    board_pulse(LINE_TAKE);
    return byte;
}

/* Shows a result on the display. */
static inline void board_report(uint8_t field, int32_t value)
{
    uint32_t bits = (uint32_t)value;
    board_set_results(field);
    board_pulse(LINE_STROBE);
    for (unsigned i = 0; i < sizeof bits; i++) {
        board_set_results((uint8_t)bits);
        board_pulse(LINE_STROBE);
        bits >>= 8;
    }
}

/* Counts up to 65 ms, provided that it is read at least every 255 microseconds. */
struct stopwatch {
    uint16_t elapsed;
    uint8_t last_reading;
};

BOARD_INLINE void stopwatch_start(struct stopwatch *watch)
{
    watch->elapsed = 0;
    watch->last_reading = board_microseconds();
}

BOARD_INLINE uint16_t stopwatch_read(struct stopwatch *watch)
{
    uint8_t now = board_microseconds();
    watch->elapsed += (uint8_t)(now - watch->last_reading);
    watch->last_reading = now;
    return watch->elapsed;
}

/* Waits longer than `microseconds`. */
static inline void board_delay(uint16_t microseconds)
{
    struct stopwatch watch;
    stopwatch_start(&watch);
    do
        board_pause();
    while (stopwatch_read(&watch) <= microseconds);
}

/* Timer_A with three compare registers, counting SMCLK. Capture, the output pins and the external
 * clocks are not modelled: timer_a_unmodelled_feature() says when firmware asks for one. */
#pragma once

#include "peripherals/msp430/clock.h"

enum {
    TIMER_A_TAIV = 0x12e,
    TIMER_A_START = 0x160,
    TIMER_A_END = 0x180,
    TIMER_A_CHANNELS = 3,
};

struct timer_a {
    uint64_t ticks; /* of SMCLK, up to which it has counted */
    uint16_t control;
    uint16_t count;
    uint16_t channel_control[TIMER_A_CHANNELS];
    uint16_t compare[TIMER_A_CHANNELS];
    uint8_t divider;
    uint8_t flags; /* bit n is channel n's CCIFG, and bit 3 TAIFG */
    bool counting_down;
};

/* Brings the timer to what it is during `cycle`. */
void timer_a_advance(struct timer_a *timer, const struct msp430_clock *clock, uint64_t cycle);

/* The first cycle with a further interrupt request, or NEVER. */
uint64_t timer_a_next_event(const struct timer_a *timer, const struct msp430_clock *clock);

uint16_t timer_a_read(struct timer_a *timer, const struct msp430_clock *clock, uint16_t address,
                      uint64_t cycle);
void timer_a_write(struct timer_a *timer, const struct msp430_clock *clock,
                   struct register_write write);

/* Stopped, with no flag set. */
bool timer_a_is_idle(const struct timer_a *timer);
bool timer_a_requests_ccr0(const struct timer_a *timer);
bool timer_a_requests_other(const struct timer_a *timer);
/* The CPU acknowledges CCR0's vector in `cycle`. */
void timer_a_acknowledge(struct timer_a *timer, const struct msp430_clock *clock, uint64_t cycle);

const char *timer_a_unmodelled_feature(const struct timer_a *timer);

/* The watchdog, and the special function registers that hold its interrupt bits. */
#pragma once

#include "peripherals/msp430/clock.h"

enum { WATCHDOG_SFR_END = 0x0a, WATCHDOG_WDTCTL = 0x120 };

struct watchdog {
    uint64_t ticks;    /* of SMCLK, up to which it has counted */
    uint64_t reset_at; /* the cycle in which it has reset the MCU, or NEVER */
    uint16_t count;
    uint8_t control;
    uint8_t enables; /* IE1 */
    uint8_t flags;   /* IFG1; the watchdog's bit survives a reset */
    bool wrong_password;
};

/* It has been running for `ticks_so_far` by the time the first instruction starts. */
void watchdog_reset(struct watchdog *watchdog, uint16_t ticks_so_far);
void watchdog_advance(struct watchdog *watchdog, const struct msp430_clock *clock, uint64_t cycle);

/* The first cycle in which it requests an interrupt, or resets the MCU; or NEVER. */
uint64_t watchdog_next_interrupt(const struct watchdog *watchdog, const struct msp430_clock *clock);
uint64_t watchdog_next_reset(const struct watchdog *watchdog, const struct msp430_clock *clock);

uint16_t watchdog_read(struct watchdog *watchdog, const struct msp430_clock *clock,
                       uint16_t address, uint64_t cycle);
void watchdog_write(struct watchdog *watchdog, const struct msp430_clock *clock,
                    struct register_write write);

bool watchdog_requests(const struct watchdog *watchdog);
void watchdog_acknowledge(struct watchdog *watchdog, const struct msp430_clock *clock,
                          uint64_t cycle);

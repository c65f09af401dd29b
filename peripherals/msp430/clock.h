/* The basic clock module. MCLK is the system clock, and the board has no crystal for ACLK, so all
 * that varies is SMCLK: one tick every 1, 2, 4 or 8 cycles, or none. Devices count its ticks by
 * asking how many there have been since power-on. */
#pragma once

#include "peripherals/msp430/register_write.h"

enum { CLOCK_BCSCTL1 = 0x57, CLOCK_BCSCTL2 = 0x58, CLOCK_REMEMBERED_SPANS = 4 };

/* A time during which SMCLK ticks evenly. */
struct clock_span {
    uint64_t start;
    uint64_t ticks_before;
    uint8_t shift;
    uint8_t divider; /* the three-bit counter, at the start */
    bool running;
};

struct msp430_clock {
    uint8_t bcsctl1;
    uint8_t bcsctl2;
    bool scg1;
    /* Newest first. A change is known a few cycles before it takes effect. */
    struct clock_span spans[CLOCK_REMEMBERED_SPANS];
};

/* SMCLK starts to tick in `cycle`. */
void clock_reset(struct msp430_clock *clock, uint64_t cycle);
uint16_t clock_read(const struct msp430_clock *clock, uint16_t address);
void clock_write(struct msp430_clock *clock, struct register_write write);
/* SR's SCG1 bit, which stops SMCLK, has this value from `cycle` on. */
void clock_set_scg1(struct msp430_clock *clock, bool scg1, uint64_t cycle);

uint64_t clock_ticks_before(const struct msp430_clock *clock, uint64_t cycle);
/* The first cycle before which there have been that many ticks, or NEVER. */
uint64_t clock_cycle_after(const struct msp430_clock *clock, uint64_t ticks);

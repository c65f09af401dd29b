#include "peripherals/msp430/clock.h"

#include <string.h>

#include "emu/core/cycle.h"

enum {
    BCSCTL1_BITS = 0x3a,
    SMCLK_IN_SLEEP = 0x08,
    SMCLK_FROM_CRYSTAL = 0x08,
    SMCLK_DIVIDER = 0x06
};

static uint64_t phase_of(const struct clock_span *span)
{
    return span->divider & ((1U << span->shift) - 1);
}

static uint64_t ticks_in_span(const struct clock_span *span, uint64_t cycle)
{
    if (!span->running || cycle <= span->start)
        return span->ticks_before;
    return span->ticks_before + ((cycle - span->start + phase_of(span)) >> span->shift);
}

uint64_t clock_ticks_before(const struct msp430_clock *clock, uint64_t cycle)
{
    const struct clock_span *span = clock->spans;
    while (span->start > cycle && span < clock->spans + CLOCK_REMEMBERED_SPANS - 1)
        span++;
    return ticks_in_span(span, cycle);
}

uint64_t clock_cycle_after(const struct msp430_clock *clock, uint64_t ticks)
{
    for (const struct clock_span *span = clock->spans; span < clock->spans + CLOCK_REMEMBERED_SPANS;
         span++) {
        if (ticks <= span->ticks_before)
            continue;
        if (!span->running)
            return NEVER;
        return span->start + ((ticks - span->ticks_before) << span->shift) - phase_of(span);
    }
    return clock->spans[CLOCK_REMEMBERED_SPANS - 1].start;
}

/* The enable is registered, so ticks follow the controls one cycle later. */
static void follow_controls(struct msp430_clock *clock, uint64_t controls_from)
{
    const struct clock_span *last = clock->spans;
    struct clock_span span = {
        .start = controls_from + 1,
        .ticks_before = ticks_in_span(last, controls_from + 1),
        .shift = (uint8_t)((clock->bcsctl2 & SMCLK_DIVIDER) >> 1),
        .divider = last->divider,
        .running = !(clock->bcsctl2 & SMCLK_FROM_CRYSTAL) &&
                   (!clock->scg1 || clock->bcsctl1 & SMCLK_IN_SLEEP),
    };
    if (last->running && last->shift)
        span.divider = (uint8_t)((last->divider + span.start - last->start) % 8);
    memmove(clock->spans + 1, clock->spans, sizeof clock->spans - sizeof span);
    clock->spans[0] = span;
}

void clock_reset(struct msp430_clock *clock, uint64_t cycle)
{
    *clock = (struct msp430_clock){.spans[0] = {.start = cycle, .running = true}};
}

uint16_t clock_read(const struct msp430_clock *clock, uint16_t address)
{
    if (address == CLOCK_BCSCTL1 - 1)
        return (uint16_t)(clock->bcsctl1 << 8);
    return address == CLOCK_BCSCTL2 ? clock->bcsctl2 : 0;
}

void clock_write(struct msp430_clock *clock, struct register_write write)
{
    uint8_t byte;
    if (register_write_byte(write, CLOCK_BCSCTL1, &byte))
        clock->bcsctl1 = byte & BCSCTL1_BITS;
    else if (register_write_byte(write, CLOCK_BCSCTL2, &byte))
        clock->bcsctl2 = byte & (SMCLK_FROM_CRYSTAL | SMCLK_DIVIDER);
    else
        return;
    follow_controls(clock, write.cycle + 1);
}

void clock_set_scg1(struct msp430_clock *clock, bool scg1, uint64_t cycle)
{
    clock->scg1 = scg1;
    follow_controls(clock, cycle);
}

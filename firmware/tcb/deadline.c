#include "firmware/tcb/deadline.h"

#include "firmware/protocol/protocol.h"
#include "firmware/tcb/hardware.h"

enum { DIVIDER = 8 };

void deadline_set(uint32_t cycles)
{
    if (cycles == 0 || cycles > WIRE_MAX_DEADLINE_ACFA)
        cycles = WIRE_MAX_DEADLINE_ACFA;
    if (cycles < WIRE_MIN_DEADLINE)
        cycles = WIRE_MIN_DEADLINE;

    uint32_t ticks = cycles / DIVIDER;
    bool needs_slow_clock = ticks > UINT16_MAX;
    BCSCTL2 = needs_slow_clock ? SMCLK_DIVIDE_BY_8 : 0;
    TACTL = TIMER_FROM_SMCLK | TIMER_DIVIDE_BY_8 | TIMER_CLEAR;
    TACCR0 = (uint16_t)(needs_slow_clock ? ticks / DIVIDER : ticks);
    TACCTL0 = TIMER_INTERRUPT_ENABLE;
}

/* Accepting the interrupt has cleared its flag, so this goes by the count. */
bool deadline_has_passed(void)
{
    return TAR >= TACCR0 || (TACTL & TIMER_OVERFLOWED);
}

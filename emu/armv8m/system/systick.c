#include "emu/armv8m/system/systick.h"

#include "emu/armv8m/system/nvic.h"
#include "emu/core/memory.h"

enum { CSR_ENABLE = 1, CSR_TICKINT = 2, CSR_CLKSOURCE = 4, CSR_COUNTFLAG = 1 << 16 };
enum { CALIB_SKEW = 1 << 30 };

/* The reference clock is the core's divided by 8, as on every STM32. */
static uint64_t cycles_per_tick(const struct armv8m_systick *timer)
{
    return timer->control & CSR_CLKSOURCE ? 1 : 8;
}

/* Brings `value` up to the last tick. */
static void advance(struct armv8m_systick *timer, uint64_t now)
{
    if (!(timer->control & CSR_ENABLE)) {
        timer->since = now;
        return;
    }
    uint64_t ticks = (now - timer->since) / cycles_per_tick(timer);
    timer->since += ticks * cycles_per_tick(timer);
    if (ticks <= timer->value)
        timer->value -= (uint32_t)ticks;
    else
        timer->value = timer->reload - (uint32_t)((ticks - timer->value - 1) % (timer->reload + 1));
}

static void schedule(struct armv8m_systick *timer)
{
    uint64_t ticks = timer->value ? timer->value : timer->reload + 1;
    bool counts = timer->control & CSR_ENABLE && (timer->value || timer->reload);
    timer->due = counts ? timer->since + ticks * cycles_per_tick(timer) : NEVER;
}

void systick_catch_up(struct armv8m *cpu)
{
    for (unsigned secure = NONSECURE; secure <= SECURE; secure++) {
        struct armv8m_systick *timer = &cpu->state.bank[secure].systick;
        if (cpu->state.cycle < timer->due)
            continue;
        uint64_t period = cycles_per_tick(timer) * (timer->reload + 1);
        timer->since = cpu->state.cycle - (cpu->state.cycle - timer->due) % period;
        timer->value = 0;
        schedule(timer);
        timer->control |= CSR_COUNTFLAG;
        if (timer->control & CSR_TICKINT)
            nvic_pend(cpu, nvic_slot(EXCEPTION_SYSTICK, secure));
    }
}

uint64_t armv8m_next_event(const struct armv8m *cpu)
{
    uint64_t next = NEVER;
    for (unsigned secure = NONSECURE; secure <= SECURE; secure++) {
        const struct armv8m_systick *timer = &cpu->state.bank[secure].systick;
        if (timer->control & CSR_TICKINT)
            next = MIN(next, timer->due);
    }
    return next;
}

uint32_t systick_read(struct armv8m *cpu, bool secure, uint32_t offset, bool by_debugger)
{
    struct armv8m_systick *timer = &cpu->state.bank[secure].systick, now = *timer;
    now.control |= flag_if(cpu->state.cycle >= now.due, CSR_COUNTFLAG);
    advance(&now, cpu->state.cycle);
    if (offset == SYSTICK_CSR && !by_debugger) {
        systick_catch_up(cpu);
        timer->control &= ~(uint32_t)CSR_COUNTFLAG;
    }
    switch (offset) {
    case SYSTICK_CSR: return now.control;
    case SYSTICK_RVR: return now.reload;
    case SYSTICK_CVR: return now.value;
    default: return CALIB_SKEW;
    }
}

void systick_write(struct armv8m *cpu, bool secure, uint32_t offset, uint32_t value)
{
    struct armv8m_systick *timer = &cpu->state.bank[secure].systick;
    systick_catch_up(cpu);
    advance(timer, cpu->state.cycle);
    if (offset == SYSTICK_CSR) {
        if ((timer->control ^ value) & CSR_CLKSOURCE)
            timer->since = cpu->state.cycle;
        timer->control =
            merge_bits(timer->control, value, CSR_ENABLE | CSR_TICKINT | CSR_CLKSOURCE);
    } else if (offset == SYSTICK_RVR) {
        timer->reload = value & low_mask(24);
    } else if (offset == SYSTICK_CVR) {
        timer->value = 0;
        timer->control &= ~(uint32_t)CSR_COUNTFLAG;
    }
    schedule(timer);
}

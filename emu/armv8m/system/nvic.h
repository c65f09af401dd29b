/* Which exceptions are pending and active, and which of them comes first. An exception is known by
 * its slot in struct armv8m_nvic. */
#pragma once

#include "emu/armv8m/armv8m.h"

enum { NO_SLOT = EXCEPTION_SLOTS, PRIORITY_OF_THREAD = 256 };

static inline bool nvic_is_banked(unsigned number)
{
    return number < EXCEPTION_IRQ0 && number != EXCEPTION_NMI && number != EXCEPTION_BUS_FAULT &&
           number != EXCEPTION_SECURE_FAULT;
}

/* A system exception that is not banked has the Secure slot. */
static inline unsigned nvic_slot(unsigned number, bool secure)
{
    if (number >= EXCEPTION_IRQ0)
        return number - EXCEPTION_IRQ0;
    return IRQ_LINES + number + (secure || !nvic_is_banked(number) ? EXCEPTION_IRQ0 : 0);
}

static inline unsigned nvic_number(unsigned slot)
{
    return slot < IRQ_LINES ? slot + EXCEPTION_IRQ0 : slot % EXCEPTION_IRQ0;
}

static inline bool nvic_test(const uint32_t *set, unsigned slot)
{
    return bit(set[slot / 32], slot % 32);
}

static inline void nvic_put(uint32_t *set, unsigned slot, bool on)
{
    set_flag(&set[slot / 32], 1U << slot % 32, on);
}

void nvic_reset(struct armv8m_nvic *nvic);
bool nvic_targets_secure(const struct armv8m_state *state, unsigned slot);

/* That of the active exceptions alone, and that with PRIMASK, FAULTMASK and BASEPRI as well. */
int nvic_active_priority(const struct armv8m_state *state);
int nvic_execution_priority(const struct armv8m_state *state);
/* Whether the exception is enabled, and would preempt at that execution priority. */
bool nvic_would_preempt(const struct armv8m_state *state, unsigned slot, int priority);

/* The enabled pending exception that comes first, or NO_SLOT. */
unsigned nvic_first_pending(const struct armv8m_state *state);
bool nvic_can_take_pending(const struct armv8m_state *state);

void nvic_pend(struct armv8m *cpu, unsigned slot);
/* A level-sensitive line that is still high pends again once it is neither pending nor active. */
void nvic_sample_lines(struct armv8m *cpu);
/* After any change that may let an exception preempt, or wake the core. */
void nvic_changed(struct armv8m *cpu);
void nvic_sleep(struct armv8m *cpu, enum armv8m_activity how);

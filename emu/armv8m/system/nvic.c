#include "emu/armv8m/system/nvic.h"

#include "emu/core/memory.h"

/* With AIRCR.PRIS, Non-secure priorities are squeezed into the lower half. */
enum { LOWER_HALF = 0x80 };

void nvic_reset(struct armv8m_nvic *nvic)
{
    static const unsigned always_enabled[] = {EXCEPTION_NMI, EXCEPTION_HARD_FAULT, EXCEPTION_SVCALL,
                                              EXCEPTION_PENDSV, EXCEPTION_SYSTICK};
    *nvic = (struct armv8m_nvic){0};
    for (size_t i = 0; i < COUNT_OF(always_enabled); i++) {
        nvic_put(nvic->enabled, nvic_slot(always_enabled[i], SECURE), true);
        nvic_put(nvic->enabled, nvic_slot(always_enabled[i], NONSECURE), true);
    }
}

bool nvic_targets_secure(const struct armv8m_state *state, unsigned slot)
{
    unsigned number = nvic_number(slot);
    if (slot < IRQ_LINES)
        return !nvic_test(state->nvic.nonsecure, slot);
    if (number == EXCEPTION_NMI || number == EXCEPTION_BUS_FAULT)
        return !(state->aircr & AIRCR_BFHFNMINS);
    return slot >= IRQ_LINES + EXCEPTION_IRQ0;
}

static int group_of(const struct armv8m_state *state, uint32_t priority, bool secure)
{
    int group = (int)(priority & ~low_mask(state->bank[secure].prigroup + 1));
    return !secure && state->aircr & AIRCR_PRIS ? group / 2 + LOWER_HALF : group;
}

static int group_priority(const struct armv8m_state *state, unsigned slot)
{
    bool secure = nvic_targets_secure(state, slot);
    switch (nvic_number(slot)) {
    case EXCEPTION_NMI: return -2;
    case EXCEPTION_HARD_FAULT: return secure && state->aircr & AIRCR_BFHFNMINS ? -3 : -1;
    default: return group_of(state, state->nvic.priority[slot], secure);
    }
}

int nvic_active_priority(const struct armv8m_state *state)
{
    int priority = PRIORITY_OF_THREAD;
    for (unsigned word = 0; word < EXCEPTION_WORDS; word++) {
        for (uint32_t set = state->nvic.active[word]; set; set &= set - 1) {
            int group = group_priority(state, 32 * word + (unsigned)__builtin_ctz(set));
            priority = MIN(priority, group);
        }
    }
    return priority;
}

static int masked_priority(const struct armv8m_state *state, bool secure, bool with_primask)
{
    const struct armv8m_bank *bank = &state->bank[secure];
    if (bank->faultmask && (secure || state->aircr & AIRCR_BFHFNMINS))
        return group_priority(state, nvic_slot(EXCEPTION_HARD_FAULT, secure));
    if (bank->faultmask || (bank->primask && with_primask))
        return group_of(state, 0, secure);
    return bank->basepri ? group_of(state, bank->basepri, secure) : PRIORITY_OF_THREAD;
}

static int boosted_priority(const struct armv8m_state *state, bool with_primask)
{
    int active = nvic_active_priority(state);
    int secure = masked_priority(state, SECURE, with_primask);
    int nonsecure = masked_priority(state, NONSECURE, with_primask);
    return MIN(active, MIN(secure, nonsecure));
}

int nvic_execution_priority(const struct armv8m_state *state)
{
    return boosted_priority(state, true);
}

bool nvic_would_preempt(const struct armv8m_state *state, unsigned slot, int priority)
{
    return slot != NO_SLOT && nvic_test(state->nvic.enabled, slot) &&
           group_priority(state, slot) < priority;
}

/* By group, then subpriority, then number; of a banked pair, the Secure one first. */
static int rank(const struct armv8m_state *state, unsigned slot)
{
    bool secure = nvic_targets_secure(state, slot);
    uint32_t subpriority = state->nvic.priority[slot] & low_mask(state->bank[secure].prigroup + 1);
    return group_priority(state, slot) * (1 << 18) +
           (int)(subpriority << 10 | nvic_number(slot) << 1 | !secure);
}

unsigned nvic_first_pending(const struct armv8m_state *state)
{
    const struct armv8m_nvic *nvic = &state->nvic;
    unsigned first = NO_SLOT;
    for (unsigned word = 0; word < EXCEPTION_WORDS; word++) {
        for (uint32_t set = nvic->pending[word] & nvic->enabled[word]; set; set &= set - 1) {
            unsigned slot = 32 * word + (unsigned)__builtin_ctz(set);
            if (first == NO_SLOT || rank(state, slot) < rank(state, first))
                first = slot;
        }
    }
    return first;
}

bool nvic_can_take_pending(const struct armv8m_state *state)
{
    unsigned slot = nvic_first_pending(state);
    return slot != NO_SLOT && group_priority(state, slot) < nvic_execution_priority(state);
}

/* WFI, unlike WFE, also ends for an exception that only PRIMASK holds back. */
static void wake_if_due(struct armv8m_state *state)
{
    bool in_wfe = state->activity == ARMV8M_IN_WFE;
    if (!in_wfe && state->activity != ARMV8M_IN_WFI)
        return;
    if (in_wfe && state->event) {
        state->event = false;
        state->activity = ARMV8M_RUNNING;
    }
    if (nvic_would_preempt(state, nvic_first_pending(state), boosted_priority(state, in_wfe)))
        state->activity = ARMV8M_RUNNING;
}

void nvic_changed(struct armv8m *cpu)
{
    cpu->check_exceptions = cpu->leave_block = true;
    wake_if_due(&cpu->state);
}

void nvic_sleep(struct armv8m *cpu, enum armv8m_activity how)
{
    cpu->state.activity = how;
    nvic_changed(cpu);
}

void nvic_pend(struct armv8m *cpu, unsigned slot)
{
    struct armv8m_state *state = &cpu->state;
    if (!nvic_test(state->nvic.pending, slot) &&
        state->bank[nvic_targets_secure(state, slot)].scr & SCR_SEVONPEND)
        state->event = true;
    nvic_put(state->nvic.pending, slot, true);
    nvic_changed(cpu);
}

void nvic_sample_lines(struct armv8m *cpu)
{
    struct armv8m_nvic *nvic = &cpu->state.nvic;
    for (unsigned word = 0; word < IRQ_LINES / 32; word++)
        nvic->pending[word] |= nvic->asserted[word] & ~nvic->active[word];
    nvic_changed(cpu);
}

void armv8m_set_irq(struct armv8m *cpu, unsigned line, bool level)
{
    if (level && !nvic_test(cpu->state.nvic.asserted, line))
        nvic_pend(cpu, line);
    nvic_put(cpu->state.nvic.asserted, line, level);
}

#include "emu/armv8m/system/fault.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/nvic.h"

enum { CFSR_MMARVALID = 1 << 7, CFSR_BFARVALID = 1 << 15, SFSR_SFARVALID = 1 << 6 };

static const struct kind {
    const char *name;
    enum exception_number exception;
    unsigned status_bit;
    enum armv8m_rule rule;
} kinds[] = {
    [FAULT_IACCVIOL] = {"IACCVIOL", EXCEPTION_MEM_MANAGE, 0, RULE_MPU},
    [FAULT_DACCVIOL] = {"DACCVIOL", EXCEPTION_MEM_MANAGE, 1, RULE_MPU},
    [FAULT_MUNSTKERR] = {"MUNSTKERR", EXCEPTION_MEM_MANAGE, 3, RULE_MPU},
    [FAULT_MSTKERR] = {"MSTKERR", EXCEPTION_MEM_MANAGE, 4, RULE_MPU},
    [FAULT_MLSPERR] = {"MLSPERR", EXCEPTION_MEM_MANAGE, 5, RULE_MPU},
    [FAULT_IBUSERR] = {"IBUSERR", EXCEPTION_BUS_FAULT, 8, RULE_BUS},
    [FAULT_PRECISERR] = {"PRECISERR", EXCEPTION_BUS_FAULT, 9, RULE_BUS},
    [FAULT_UNSTKERR] = {"UNSTKERR", EXCEPTION_BUS_FAULT, 11, RULE_BUS},
    [FAULT_STKERR] = {"STKERR", EXCEPTION_BUS_FAULT, 12, RULE_BUS},
    [FAULT_LSPERR] = {"LSPERR", EXCEPTION_BUS_FAULT, 13, RULE_BUS},
    [FAULT_UNDEFINSTR] = {"UNDEFINSTR", EXCEPTION_USAGE_FAULT, 16, RULE_USAGE},
    [FAULT_INVSTATE] = {"INVSTATE", EXCEPTION_USAGE_FAULT, 17, RULE_USAGE},
    [FAULT_INVPC] = {"INVPC", EXCEPTION_USAGE_FAULT, 18, RULE_USAGE},
    [FAULT_NOCP] = {"NOCP", EXCEPTION_USAGE_FAULT, 19, RULE_USAGE},
    [FAULT_STKOF] = {"STKOF", EXCEPTION_USAGE_FAULT, 20, RULE_STACK_LIMIT},
    [FAULT_UNALIGNED] = {"UNALIGNED", EXCEPTION_USAGE_FAULT, 24, RULE_USAGE},
    [FAULT_DIVBYZERO] = {"DIVBYZERO", EXCEPTION_USAGE_FAULT, 25, RULE_USAGE},
    [FAULT_INVEP] = {"INVEP", EXCEPTION_SECURE_FAULT, 0, RULE_SAU},
    [FAULT_INVIS] = {"INVIS", EXCEPTION_SECURE_FAULT, 1, RULE_SAU},
    [FAULT_INVER] = {"INVER", EXCEPTION_SECURE_FAULT, 2, RULE_SAU},
    [FAULT_AUVIOL] = {"AUVIOL", EXCEPTION_SECURE_FAULT, 3, RULE_SAU},
    [FAULT_INVTRAN] = {"INVTRAN", EXCEPTION_SECURE_FAULT, 4, RULE_SAU},
    [FAULT_SECURE_LSPERR] = {"LSPERR", EXCEPTION_SECURE_FAULT, 5, RULE_SAU},
    [FAULT_LSERR] = {"LSERR", EXCEPTION_SECURE_FAULT, 7, RULE_SAU},
    [FAULT_VECTTBL] = {"VECTTBL", EXCEPTION_HARD_FAULT, 1, RULE_BUS},
    [FAULT_FORCED] = {"FORCED", EXCEPTION_HARD_FAULT, 30, RULE_USAGE},
    [FAULT_DEBUGEVT] = {"DEBUGEVT", EXCEPTION_HARD_FAULT, 31, RULE_USAGE},
};

static const char *const exception_names[] = {
    [EXCEPTION_HARD_FAULT] = "HardFault",     [EXCEPTION_MEM_MANAGE] = "MemManage",
    [EXCEPTION_BUS_FAULT] = "BusFault",       [EXCEPTION_USAGE_FAULT] = "UsageFault",
    [EXCEPTION_SECURE_FAULT] = "SecureFault",
};

static uint32_t *status_register(struct armv8m_state *state, enum fault fault, bool secure)
{
    switch (kinds[fault].exception) {
    case EXCEPTION_HARD_FAULT: return &state->hfsr;
    case EXCEPTION_SECURE_FAULT: return &state->sfsr;
    case EXCEPTION_BUS_FAULT: return &state->bank[SECURE].cfsr;
    default: return &state->bank[secure].cfsr;
    }
}

static void record(struct armv8m_state *state, enum fault fault, bool secure, uint32_t address)
{
    uint32_t *status = status_register(state, fault, secure);
    *status |= 1U << kinds[fault].status_bit;
    if (fault == FAULT_DACCVIOL) {
        *status |= CFSR_MMARVALID;
        state->bank[secure].mmfar = address;
    } else if (fault == FAULT_PRECISERR) {
        *status |= CFSR_BFARVALID;
        state->bfar = address;
    } else if (fault == FAULT_AUVIOL || fault == FAULT_SECURE_LSPERR) {
        *status |= SFSR_SFARVALID;
        state->sfar = address;
    }
}

static void append(struct armv8m_fault *fault, const char *joint, const char *text)
{
    size_t used = strlen(fault->explanation);
    snprintf(fault->explanation + used, sizeof fault->explanation - used, "%s%s", joint, text);
}

void fault_lock_up(struct armv8m *cpu, const char *reason)
{
    append(&cpu->last_fault, "; ", reason);
    cpu->state.activity = ARMV8M_LOCKED_UP;
}

/* A fault that cannot preempt becomes a HardFault, and if that cannot either, the core stops. */
static void pend_or_escalate(struct armv8m *cpu, unsigned number, bool secure)
{
    struct armv8m_state *state = &cpu->state;
    int priority = nvic_execution_priority(state);
    unsigned slot = nvic_slot(number, secure);
    if (number == EXCEPTION_HARD_FAULT || !nvic_would_preempt(state, slot, priority)) {
        if (number != EXCEPTION_HARD_FAULT)
            record(state, FAULT_FORCED, secure, 0);
        slot = nvic_slot(EXCEPTION_HARD_FAULT,
                         nvic_targets_secure(state, slot) || !(state->aircr & AIRCR_BFHFNMINS));
    }
    if (nvic_would_preempt(state, slot, priority))
        nvic_pend(cpu, slot);
    else
        fault_lock_up(cpu, "no handler could preempt, not even HardFault's");
}

static void raise_fault(struct armv8m *cpu, enum fault fault, bool secure, uint32_t address,
                        const char *format, va_list arguments)
{
    struct armv8m_state *state = &cpu->state;
    const struct kind *kind = &kinds[fault];
    struct armv8m_fault *report = &cpu->last_fault;
    cpu->aborted = cpu->leave_block = true;
    if (state->activity == ARMV8M_LOCKED_UP)
        return;
    *report = (struct armv8m_fault){kind->rule, state->pc, address, ""};
    size_t used = (size_t)snprintf(
        report->explanation, sizeof report->explanation, "%s (%s): the %s instruction at %08x ",
        exception_names[kind->exception], kind->name, mode_world_name(state->secure), state->pc);
    vsnprintf(report->explanation + used, sizeof report->explanation - used, format, arguments);
    record(state, fault, secure, address);
    pend_or_escalate(cpu, kind->exception, secure);
    if (cpu->bus.fault)
        cpu->bus.fault(cpu->bus.context, report);
}

void fault_raise(struct armv8m *cpu, enum fault fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    raise_fault(cpu, fault, cpu->state.secure, cpu->state.pc, format, arguments);
    va_end(arguments);
}

void fault_raise_at(struct armv8m *cpu, enum fault fault, bool secure, uint32_t address,
                    const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    raise_fault(cpu, fault, secure, address, format, arguments);
    va_end(arguments);
}

void fault_supervisor_call(struct armv8m *cpu, uint32_t number)
{
    struct armv8m_state *state = &cpu->state;
    unsigned slot = nvic_slot(EXCEPTION_SVCALL, state->secure);
    if (nvic_would_preempt(state, slot, nvic_execution_priority(state))) {
        nvic_pend(cpu, slot);
        return;
    }
    fault_raise(cpu, FAULT_FORCED, "is SVC %u, whose handler cannot preempt at this priority",
                number);
    cpu->aborted = state->activity == ARMV8M_LOCKED_UP; /* the return address is still the next */
}

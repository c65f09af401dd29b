#include "emu/armv8m/system/mode.h"

#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/nvic.h"

static bool is_urgent(const struct armv8m_state *state, bool secure)
{
    return state->bank[secure].faultmask ||
           nvic_test(state->nvic.active, nvic_slot(EXCEPTION_NMI, SECURE)) ||
           nvic_test(state->nvic.active, nvic_slot(EXCEPTION_HARD_FAULT, secure));
}

unsigned mode_for(const struct armv8m_state *state, bool secure, bool privileged)
{
    return flag_if(secure, MODE_SECURE) | flag_if(privileged, MODE_PRIVILEGED) |
           flag_if(is_urgent(state, secure), MODE_URGENT);
}

const char *mode_world_name(bool secure)
{
    return secure ? "Secure" : "Non-secure";
}

uint32_t mode_stack_limit(const struct armv8m *cpu, bool secure, unsigned stack)
{
    const struct armv8m_bank *bank = &cpu->state.bank[secure];
    bool ignored = bit(cpu->disabled_rules, RULE_STACK_LIMIT) ||
                   (bank->ccr & CCR_STKOFHFNMIGN && is_urgent(&cpu->state, secure));
    return ignored ? 0 : bank->sp_limit[stack];
}

void mode_refresh(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    state->context.mode = (uint8_t)mode_for(state, state->secure, mode_is_privileged(state));
    cpu->windows = cpu->windows_of[state->context.mode];
    if (cpu->flash.cached)
        cpu->windows.flash.size = 0;
    cpu->sp_limit = mode_stack_limit(cpu, state->secure, mode_stack_of(state, state->secure));
    cpu->leave_block = true;
}

void mode_load_sp(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    state->r[REG_SP] = mode_bank(state)->sp[mode_stack_of(state, state->secure)];
    mode_refresh(cpu);
    cpu->yielding |= cpu->runs_secure_only && !state->secure;
}

void mode_set_secure(struct armv8m_state *state, bool secure)
{
    state->secure_cycles = armv8m_secure_cycles(state);
    state->switched_at = state->cycle;
    state->secure = secure;
}

bool mode_check_stack(struct armv8m *cpu, uint32_t sp)
{
    if (sp >= cpu->sp_limit)
        return true;
    bool secure = cpu->state.secure;
    fault_raise_at(
        cpu, FAULT_STKOF, secure, sp, "tried to move the stack pointer to %08x, below %s, %08x", sp,
        mode_stack_of(&cpu->state, secure) == MAIN_STACK ? "MSPLIM" : "PSPLIM", cpu->sp_limit);
    return false;
}

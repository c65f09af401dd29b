#include "emu/armv8m/system/security.h"

#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/memory.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/protection.h"

#define FNC_RETURN 0xfeffffffU

/* What IPSR shows a Non-secure function that a Secure handler has called. */
enum { HIDDEN_EXCEPTION = 1 };
enum { FRAME_ADDRESS, FRAME_PSR, FRAME_WORDS };

static void switch_to(struct armv8m *cpu, bool secure)
{
    mode_save_sp(&cpu->state);
    mode_set_secure(&cpu->state, secure);
    cpu->state.fp_control &= ~(uint32_t)CONTROL_SFPA;
    mode_load_sp(cpu);
}

void security_gateway(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    if (state->secure ||
        protection_attribute(cpu, state->pc, NONSECURE, &WHOLE_SPAN).security == SECURITY_NONSECURE)
        return;
    state->r[REG_LR] &= ~1U;
    switch_to(cpu, SECURE);
    if (cpu->bus.gateway)
        cpu->bus.gateway(cpu->bus.context, state->pc);
}

void security_branch(struct armv8m *cpu, uint32_t target)
{
    struct armv8m_state *state = &cpu->state;
    bool returns = target >> 24 == FNC_RETURN_PREFIX ||
                   (target >> 24 == EXC_RETURN_PREFIX && state->exception);
    if (target % 2 == 0 && cpu->bus.gateway_return)
        cpu->bus.gateway_return(cpu->bus.context);
    if (target % 2 == 0 && !returns)
        switch_to(cpu, NONSECURE);
    state->r[REG_PC] = returns ? target : target | 1;
}

void security_call(struct armv8m *cpu, uint32_t target)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t frame[FRAME_WORDS] = {
        [FRAME_ADDRESS] = (state->pc + 2) | 1,
        [FRAME_PSR] = state->exception | flag_if(state->fp_control & CONTROL_SFPA, XPSR_SFPA),
    };
    uint32_t sp = state->r[REG_SP] - (uint32_t)sizeof frame;
    if (!mode_check_stack(cpu, sp) || !memory_write_words(cpu, sp, FRAME_WORDS, frame))
        return;
    state->r[REG_SP] = sp;
    state->r[REG_LR] = FNC_RETURN;
    state->r[REG_PC] = target | 1;
    if (state->exception)
        state->exception = HIDDEN_EXCEPTION;
    switch_to(cpu, NONSECURE);
}

static bool read_frame(struct armv8m *cpu, uint32_t sp, uint32_t *frame)
{
    const struct armv8m_state *state = &cpu->state;
    struct request request = memory_request(cpu, sp, 4, false);
    request.mode = mode_for(state, SECURE, mode_is_privileged_in(state, SECURE));
    if (!memory_access_words(cpu, &request, frame, FRAME_WORDS))
        return false;
    uint32_t caller = frame[FRAME_PSR] & XPSR_EXCEPTION;
    if (state->exception == (caller ? HIDDEN_EXCEPTION : EXCEPTION_NONE))
        return true;
    fault_raise(
        cpu, FAULT_INVPC,
        "branched to FNC_RETURN with IPSR %u, but the Secure stack holds a call with IPSR %u",
        state->exception, caller);
    return false;
}

void security_return(struct armv8m *cpu, uint32_t target)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t *sp = &state->bank[SECURE].sp[mode_stack_of(state, SECURE)], frame[FRAME_WORDS];
    mode_save_sp(state);
    if (!read_frame(cpu, *sp, frame)) {
        state->pc = target & ~1U;
        return;
    }
    *sp += (uint32_t)sizeof frame;
    mode_set_secure(state, SECURE);
    state->cycle += FRAME_WORDS;
    state->exception = frame[FRAME_PSR] & XPSR_EXCEPTION;
    set_flag(&state->fp_control, CONTROL_SFPA, frame[FRAME_PSR] & XPSR_SFPA);
    state->thumb = frame[FRAME_ADDRESS] & 1;
    state->pc = frame[FRAME_ADDRESS] & ~1U;
    mode_load_sp(cpu);
}

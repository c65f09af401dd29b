/* Which state, privilege and stack the core is in. To change one: mode_save_sp(), the change,
 * mode_load_sp(). In between, all four stack pointers are in their banks. */
#pragma once

#include "emu/armv8m/armv8m.h"

static inline struct armv8m_bank *mode_bank(struct armv8m_state *state)
{
    return &state->bank[state->secure];
}

static inline bool mode_is_privileged_in(const struct armv8m_state *state, bool secure)
{
    return state->exception || !(state->bank[secure].control & CONTROL_NPRIV);
}

static inline bool mode_is_privileged(const struct armv8m_state *state)
{
    return mode_is_privileged_in(state, state->secure);
}

/* The stack that a security state would use now. */
static inline unsigned mode_stack_of(const struct armv8m_state *state, bool secure)
{
    return !state->exception && state->bank[secure].control & CONTROL_SPSEL ? PROCESS_STACK
                                                                            : MAIN_STACK;
}

static inline void mode_save_sp(struct armv8m_state *state)
{
    mode_bank(state)->sp[mode_stack_of(state, state->secure)] = state->r[REG_SP];
}

void mode_load_sp(struct armv8m *cpu);
void mode_set_secure(struct armv8m_state *state, bool secure);
/* Derives the mode, its windows and its stack limit from the state. */
void mode_refresh(struct armv8m *cpu);

/* The MODE_ bits for accesses on behalf of a security state. */
unsigned mode_for(const struct armv8m_state *state, bool secure, bool privileged);
const char *mode_world_name(bool secure);

/* The limit that holds for a stack now. */
uint32_t mode_stack_limit(const struct armv8m *cpu, bool secure, unsigned stack);
/* False, with a fault, if the running code may not move its stack pointer there. */
bool mode_check_stack(struct armv8m *cpu, uint32_t sp);

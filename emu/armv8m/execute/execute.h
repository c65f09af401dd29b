/* Carries out any one instruction, with every check. The state must be as it is before it. */
#pragma once

#include "emu/armv8m/armv8m.h"
#include "emu/armv8m/decode/instruction.h"

/* Sets cpu->aborted on a fault. A branch only leaves its target in r[REG_PC]. */
void execute_instruction(struct armv8m *cpu, const struct instruction *in);
/* Goes to that target, which may be a return from an exception or to the Secure state. */
void execute_branch(struct armv8m *cpu, const struct instruction *in);

/* The parts of execute_instruction(). */
void execute_dsp(struct armv8m_state *state, const struct instruction *in);
void execute_system(struct armv8m *cpu, const struct instruction *in);
void execute_float(struct armv8m *cpu, const struct instruction *in);

enum { FNC_RETURN_PREFIX = 0xfe, EXC_RETURN_PREFIX = 0xff };

/* Whether BX does no more with this value than jump to it. */
static inline bool is_plain_target(uint32_t target)
{
    return target % 2 == 1 && target >> 24 < FNC_RETURN_PREFIX;
}

/* The cycle model. docs/cortex-m33.md gives each rule with its source, or says that it is assumed.
 *
 * An instruction's time depends only on its address and a small context, so it is worked out once,
 * when the instruction is decoded. What depends on data is added as it runs: long divisions,
 * unaligned accesses, data from flash, and misses of the cache. */
#pragma once

#include "emu/armv8m/decode/instruction.h"

/* What armv8m_context.previous says of the last instruction. */
enum {
    PREVIOUS_BRANCHED = 1 << 0,
    PREVIOUS_MAY_FOLD = 1 << 1, /* with a branch or NOP after it */
    PREVIOUS_SET_FLAGS = 1 << 2,
    PREVIOUS_USED_STACK = 1 << 3, /* was PUSH or POP; with BRANCHED, the one before it was */
    PREVIOUS_WAS_FREE = 1 << 4,   /* an IT or NOP that folds with a 16-bit instruction after it */
};

/* Besides the branch that each of them ends or begins with. */
enum { ENTRY_CYCLES = 12, TAIL_CHAIN_CYCLES = 4, RETURN_CYCLES = 8 };

struct timing {
    unsigned cycles;
    unsigned saved_if_skipped;
    struct armv8m_context after;
};

/* `wait_states` are those of the memory that holds the instruction. One that may branch is timed
 * as taken, or else as not taken. */
struct timing timing_of(const struct instruction *in, uint32_t address,
                        struct armv8m_context context, unsigned wait_states, bool taken);

/* The pipeline is empty, as after a branch. */
static inline void timing_restart(struct armv8m_context *context)
{
    *context = (struct armv8m_context){.mode = context->mode, .previous = PREVIOUS_BRANCHED};
}

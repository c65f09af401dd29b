/* A point in a run. Neither count would do alone: sleep executes nothing, and an instruction that
 * is folded into another takes no cycle. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct moment {
    uint64_t cycles;
    uint64_t instructions;
    bool at_instruction; /* one is about to start; not so in sleep */
    bool at_end;
};

static inline bool moment_is_before(struct moment a, struct moment b)
{
    if (a.cycles != b.cycles)
        return a.cycles < b.cycles;
    if (a.instructions != b.instructions)
        return a.instructions < b.instructions;
    if (a.at_end != b.at_end)
        return b.at_end;
    return b.at_instruction && !a.at_instruction;
}

static inline bool moment_equals(struct moment a, struct moment b)
{
    return !moment_is_before(a, b) && !moment_is_before(b, a);
}

static inline struct moment moment_earlier(struct moment a, struct moment b)
{
    return moment_is_before(a, b) ? a : b;
}

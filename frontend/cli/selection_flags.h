/* The flags that tune the policies, for `select` and `sweep`. */
#pragma once

#include "frontend/cli/command.h"
#include "speccfa/select/select.h"

struct selection_settings {
    uint64_t count;
    uint64_t blockmem_bytes;
    uint64_t max_length;
    uint64_t threshold;
    uint64_t effort;
};

#define SELECTION_DEFAULTS                                                                         \
    {                                                                                              \
        .count = 8, .threshold = SELECT_DEFAULT_THRESHOLD, .effort = SELECT_DEFAULT_EFFORT         \
    }

extern const struct flag selection_flags[];

/* The caller adds the policy and the rules. */
struct selection selection_from_settings(const struct selection_settings *settings);

/* Tries a choice on the board's real logger, for the policy `best`. */
#pragma once

#include "speccfa/select/policy.h"

#define COST_INFEASIBLE UINT64_MAX

enum { NO_SUBPATH = -1 };

/* One step of a compressed log: a plain transfer, or a run of one sub-path. */
struct token {
    uint32_t recording;
    uint32_t start; /* in its transfers */
    uint32_t length;
    int32_t subpath;
};

struct tokens {
    ARRAY(struct token) list;
};

struct trial {
    const struct problem *problem;
    struct subpaths subpaths;
    struct cflog *logs; /* one for each recording */
    uint64_t runs;
};

struct trial *trial_create(const struct problem *problem);
void trial_destroy(struct trial *trial);

/* Log bytes plus BlockMem bytes, or COST_INFEASIBLE if the choice breaks the selection's limits. */
uint64_t trial_run(struct trial *trial, const struct choice *choice);

/* Both are about the last run. Only a sound one, which lost no evidence, has tokens. */
bool trial_is_sound(const struct trial *trial);
void trial_tokens(const struct trial *trial, struct tokens *tokens);

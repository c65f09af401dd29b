/* The changes that the policy `best` tries on a choice. `tokens` is the log that the choice gives:
 * whatever is still in it is what a change could save. */
#pragma once

#include "speccfa/select/trial.h"

/* Sub-paths worth adding, most promising first. With `any`, also those that occur only once. */
struct repeats moves_suggest(const struct problem *problem, const struct tokens *tokens, bool any);

/* Makes one small random change. False if the draw led to none. */
bool moves_mutate(const struct problem *problem, const struct tokens *tokens, uint64_t *random,
                  struct choice *choice);

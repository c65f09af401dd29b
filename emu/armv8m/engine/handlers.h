/* The functions that steps run. */
#pragma once

#include "emu/armv8m/engine/blocks.h"

/* Runs the instruction whatever its condition. NULL if there is nothing to do, as for B: a block
 * goes on at the target of one that is always taken. */
step_handler *handler_of(const struct instruction *in);

/* Tests the instruction's condition. If it holds, a B is taken; if not, the next step is skipped
 * for any other. */
step_handler *handler_of_test(const struct instruction *in);
/* Does the step of `first`, and then that test. NULL if there is none for the two. */
step_handler *handler_with_test(const struct instruction *first, const struct instruction *in);

/* These take an address in step->in.immediate: of a line to fetch, and of what follows the block.
 */
step_handler handler_of_cache_read;
step_handler handler_of_end;

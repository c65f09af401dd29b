/* The functions that steps run. */
#pragma once

#include "emu/armv8m/engine/blocks.h"

/* NULL if the instruction only takes time. Only OP_B's handler tests the condition. */
step_handler *handler_of(const struct instruction *in);
/* Skips the next step unless the condition holds. */
step_handler *handler_of_condition(enum condition condition);

/* These take an address in step->in.immediate: of a line to fetch, and of what follows the block.
 */
step_handler handler_of_cache_read;
step_handler handler_of_end;

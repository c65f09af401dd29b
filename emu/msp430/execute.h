/* Between msp430.c and execute.c. */
#pragma once

#include "emu/msp430/msp430.h"

/* The handler of a slot that has not been decoded. */
msp430_handler msp430_decode_and_execute;

/* Notes the word after `last`, which the front end had fetched before PC moved elsewhere. */
void msp430_latch_prefetch(struct msp430 *cpu, const struct msp430_instruction *last);

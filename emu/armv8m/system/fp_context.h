/* Whose the FPU's registers are, and saving them, at once or lazily. Whatever is false here has
 * raised a fault. */
#pragma once

#include "emu/armv8m/system/memory.h"

/* Before each FPU instruction: checks access, completes lazy stacking, and starts a new context. */
bool fp_context_claim(struct armv8m *cpu);

/* The room that the registers take in an exception frame of that state. */
uint32_t fp_context_bytes(const struct armv8m_state *state, bool secure);
/* Saves the running code's registers at the address of `request`, or reserves that room. */
bool fp_context_push(struct armv8m *cpu, struct request request);
bool fp_context_pop(struct armv8m *cpu, struct request request);
/* FPCCR.CLRONRET, on a return from an exception. */
bool fp_context_clear_on_return(struct armv8m *cpu);

/* VLSTM and VLLDM. */
void fp_context_switch(struct armv8m *cpu, uint32_t address, bool stores);

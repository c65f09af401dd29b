/* Entering and leaving exception handlers. */
#pragma once

#include "emu/armv8m/armv8m.h"

/* Takes the first pending exception, which must be able to preempt. */
void exception_enter(struct armv8m *cpu);
void exception_return(struct armv8m *cpu, uint32_t exc_return);

/* The two SysTick timers. They count nothing: their value follows from the cycle count. */
#pragma once

#include "emu/armv8m/armv8m.h"

enum { SYSTICK_CSR = 0x010, SYSTICK_RVR = 0x014, SYSTICK_CVR = 0x018, SYSTICK_CALIB = 0x01c };

static inline bool systick_is_due(const struct armv8m_state *state)
{
    return state->cycle >= state->bank[SECURE].systick.due ||
           state->cycle >= state->bank[NONSECURE].systick.due;
}

/* Sets COUNTFLAG and pends the exception of each timer that has reached 0. */
void systick_catch_up(struct armv8m *cpu);

uint32_t systick_read(struct armv8m *cpu, bool secure, uint32_t offset, bool by_debugger);
void systick_write(struct armv8m *cpu, bool secure, uint32_t offset, uint32_t value);

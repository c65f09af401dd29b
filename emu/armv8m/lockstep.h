/* Checks the core against Unicorn Engine, which is loaded only when this is used. */
#pragma once

#include "emu/armv8m/armv8m.h"

struct lockstep;

/* NULL if Unicorn is not installed. */
struct lockstep *lockstep_open(struct error *error);
void lockstep_close(struct lockstep *lockstep);

/* In place of armv8m_step(). False if the two disagree, and `error` then says on what. */
bool lockstep_step(struct lockstep *lockstep, struct armv8m *cpu, struct error *error);

/* How many instructions were compared. The others were beyond Unicorn: see docs/cortex-m33.md. */
uint64_t lockstep_compared(const struct lockstep *lockstep);

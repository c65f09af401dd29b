/* Calls and returns between the Secure and the Non-secure state. */
#pragma once

#include "emu/armv8m/armv8m.h"

/* SG. */
void security_gateway(struct armv8m *cpu);
/* BXNS, and BLXNS to an even address. Both leave what BX would make of it in r[REG_PC]. */
void security_branch(struct armv8m *cpu, uint32_t target);
void security_call(struct armv8m *cpu, uint32_t target);
/* A branch to FNC_RETURN. */
void security_return(struct armv8m *cpu, uint32_t target);

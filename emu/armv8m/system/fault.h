/* Faults: their status bits, escalation and lock-up, and their explanation in words. */
#pragma once

#include "emu/armv8m/armv8m.h"

/* Named after their status bits. */
enum fault {
    FAULT_IACCVIOL,
    FAULT_DACCVIOL,
    FAULT_MUNSTKERR,
    FAULT_MSTKERR,
    FAULT_MLSPERR,
    FAULT_IBUSERR,
    FAULT_PRECISERR,
    FAULT_UNSTKERR,
    FAULT_STKERR,
    FAULT_LSPERR,
    FAULT_UNDEFINSTR,
    FAULT_INVSTATE,
    FAULT_INVPC,
    FAULT_NOCP,
    FAULT_STKOF,
    FAULT_UNALIGNED,
    FAULT_DIVBYZERO,
    FAULT_INVEP,
    FAULT_INVIS,
    FAULT_INVER,
    FAULT_AUVIOL,
    FAULT_INVTRAN,
    FAULT_SECURE_LSPERR,
    FAULT_LSERR,
    FAULT_VECTTBL,
    FAULT_FORCED,
    FAULT_DEBUGEVT,
};

/* Records and pends a fault of the running code, and aborts the instruction. The text completes
 * the sentence "the Secure instruction at ADDRESS ...". */
void fault_raise(struct armv8m *cpu, enum fault fault, const char *format, ...) PRINTF_LIKE(3, 4);
/* The same for a fault that concerns an address, or belongs to a given security state. */
void fault_raise_at(struct armv8m *cpu, enum fault fault, bool secure, uint32_t address,
                    const char *format, ...) PRINTF_LIKE(5, 6);

void fault_supervisor_call(struct armv8m *cpu, uint32_t number);
/* Stops the core for good, over the last fault. */
void fault_lock_up(struct armv8m *cpu, const char *reason);

/* Unicorn Engine's Cortex-M33, running one instruction at a time from a given state. */
#pragma once

#include "emu/armv8m/state.h"
#include "emu/core/error.h"

/* r0 to r15 come first. The FPU's registers are used only by a trial that asks. */
enum { ORACLE_APSR = 16, ORACLE_FPSCR, ORACLE_S0, ORACLE_REGISTERS = ORACLE_S0 + 32 };
enum { ORACLE_MOST_STORES = 32 };

struct oracle_store {
    uint32_t address, size, value;
};

struct trial {
    uint32_t encoding;
    uint8_t it; /* ITSTATE; only the instruction's own condition is used */
    bool uses_fpu;
    uint32_t next_pc; /* where it is expected to go */
    /* Supplies what it loads. False if that is not known. */
    bool (*load)(void *context, uint32_t address, uint32_t size, uint32_t *value);
    void *context;

    uint32_t registers[ORACLE_REGISTERS]; /* before, and then after */
    struct oracle_store stores[ORACLE_MOST_STORES];
    size_t store_count;
};

enum trial_result {
    TRIAL_RAN,
    TRIAL_REFUSED, /* as undefined, or with a fault */
    TRIAL_VOID,    /* it used memory that is not known, or its own bytes */
};

struct oracle;

struct oracle *oracle_open(struct error *error);
void oracle_close(struct oracle *oracle);
enum trial_result oracle_try(struct oracle *oracle, struct trial *trial);

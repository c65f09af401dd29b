/* A Cortex-M33: Armv8-M Mainline with the DSP, single-precision and security extensions.
 *
 *     armv8m_init(cpu, &bus);
 *     armv8m_reset(cpu, vector_table);
 *     while (...)
 *         armv8m_run(cpu, cycle_of_the_next_event);
 *
 * The core holds the NVIC, SysTick, SAU, MPUs and cycle counter; the board supplies the rest of the
 * address space through a struct armv8m_bus. Only `state` needs saving: after changing it, or
 * memory, or an answer of the bus, from outside, call armv8m_invalidate(). */
#pragma once

#include "emu/armv8m/state.h"
#include "emu/core/cycle.h"
#include "emu/core/error.h"

enum armv8m_security { SECURITY_NONSECURE, SECURITY_CALLABLE, SECURITY_SECURE };

/* The IDAU's answer, which must hold for an aligned IDAU_GRAIN. */
enum { IDAU_GRAIN = 1 << 26 };
struct armv8m_idau {
    enum armv8m_security security;
    uint8_t region;
};

/* A stretch of plain memory. */
struct armv8m_memory {
    uint32_t start;
    uint32_t size;
    uint8_t *bytes;
    bool is_flash; /* read-only, and subject to struct armv8m_flash */
};

struct armv8m_access {
    uint32_t address;
    uint32_t size; /* 1, 2 or 4 */
    bool is_write;
    bool secure;
    bool privileged;
    bool by_debugger; /* no rule applies, and a read has no side effect */
};

/* The protections that armv8m.disabled_rules can turn off, then other causes of faults. */
enum armv8m_rule { RULE_SAU, RULE_MPU, RULE_STACK_LIMIT, RULE_BUS, RULE_USAGE };

struct armv8m_fault {
    enum armv8m_rule rule;
    uint32_t instruction;
    uint32_t address;
    char explanation[256];
};

struct armv8m_bus {
    void *context;
    struct armv8m_idau (*idau)(uint32_t address);
    /* False unless a transaction of that security finds memory there. */
    bool (*find_memory)(void *context, uint32_t address, bool secure, struct armv8m_memory *found);
    /* Any other access, aligned. False is a bus error. */
    bool (*access)(void *context, const struct armv8m_access *access, uint32_t *value);
    /* The wait states of a read from flash while armv8m_flash.cached is set, at most
     * CACHE_MISS_MOST_CYCLES. */
    uint32_t (*read_cache)(void *context, uint32_t address);

    /* The rest may be NULL. */
    void (*gateway)(void *context, uint32_t address); /* an SG has entered the Secure state */
    void (*gateway_return)(void *context);            /* a BXNS is about to leave it */
    void (*fault)(void *context, const struct armv8m_fault *fault);
    void (*unmodelled)(void *context, uint32_t address);
    void (*reset_request)(void *context); /* the run then ends; reset the core after that */
    /* Each data access. Changing this needs armv8m_invalidate(). */
    void (*watch)(void *context, const struct armv8m_access *access, uint32_t value);
};

enum { FLASH_LINE_BYTES = 8, CACHE_LINE_BYTES = 16, CACHE_MISS_MOST_CYCLES = 40 };
struct armv8m_flash {
    uint8_t wait_states;
    bool cached;
};

/* Memory that one mode may use without any check. It starts and ends at multiples of a word. */
struct armv8m_window {
    uint32_t start;
    uint32_t size;
    uint8_t *bytes;
};

struct armv8m_windows {
    struct armv8m_window ram, flash;
};

struct armv8m {
    struct armv8m_state state;
    struct armv8m_bus bus;
    struct armv8m_flash flash;
    uint32_t disabled_rules; /* bit i for enum armv8m_rule i */
    bool runs_secure_only;   /* armv8m_run() returns as the Secure state is left */
    struct armv8m_fault last_fault;

    /* The rest is derived from the above, or lasts for one instruction. */
    struct armv8m_windows windows; /* of the present mode */
    struct armv8m_windows windows_of[MODE_COUNT];
    uint32_t sp_limit;
    uint64_t horizon; /* blocks run on into each other while they end before this cycle */
    struct blocks *blocks;
    const uint8_t *code_start, *code_end; /* the RAM that instructions were decoded from */

    bool stale;            /* the decoded instructions are */
    bool check_exceptions; /* one may have become ready */
    bool yielding;
    bool leave_block; /* this instruction has done more than compute */
    bool aborted;     /* this instruction has faulted */
};

void armv8m_init(struct armv8m *cpu, const struct armv8m_bus *bus);
void armv8m_free(struct armv8m *cpu);
/* Keeps the counts of cycles and instructions. */
void armv8m_reset(struct armv8m *cpu, uint32_t vector_table);
void armv8m_invalidate(struct armv8m *cpu);
/* Something other than the core has written these bytes of RAM. */
void armv8m_memory_changed(struct armv8m *cpu, const uint8_t *bytes, uint32_t size);

/* Returns at the first instruction boundary at or after `until`, at armv8m_yield(), or as soon as
 * the core is asleep or locked up. Letting time pass in sleep is up to the caller. */
void armv8m_run(struct armv8m *cpu, uint64_t until);
/* For callbacks: ends the run after this instruction. */
void armv8m_yield(struct armv8m *cpu);

/* The same in two halves. The first takes an exception if one is due, and is true if it did not
 * and the instruction at state.pc is next; the second runs that one instruction. */
bool armv8m_prepare(struct armv8m *cpu);
void armv8m_step(struct armv8m *cpu);

/* When SysTick next interrupts, or NEVER. */
uint64_t armv8m_next_event(const struct armv8m *cpu);
void armv8m_set_irq(struct armv8m *cpu, unsigned line, bool level);

/* Between instructions, a store as if by the running code: every rule applies, and it may fault. */
bool armv8m_store(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t value);
/* A debugger's access to the core's own registers at e0000000. False if there is none. */
bool armv8m_debug_access(struct armv8m *cpu, const struct armv8m_access *access, uint32_t *value);

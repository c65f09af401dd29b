/* A core with nothing around it but flash and RAM. Only the SAU says what is Secure. */
#pragma once

#include "emu/armv8m/armv8m.h"
#include "tests/support/test.h"

enum { RIG_FLASH_BYTES = 0x10000, RIG_RAM = 0x20000000, RIG_RAM_BYTES = 0x4000 };

struct rig {
    struct armv8m cpu;
    unsigned faults;
    unsigned cache_reads; /* each misses */
    uint8_t flash[RIG_FLASH_BYTES];
    uint8_t ram[RIG_RAM_BYTES];
};

enum { RIG_MISS_CYCLES = 9 };

struct rig *rig_new(void) NEVER_NULL;
void rig_free(struct rig *rig);

/* Assembles a program after rig.inc, and resets the core into it. */
struct rig *rig_load(const char *assembly) NEVER_NULL;
/* Runs until the core sleeps for good or locks up. */
void rig_run(struct rig *rig);

/* Makes each access go the long way, through every check. */
void rig_close_windows(struct rig *rig);
/* Byte for byte, as snapshots see them. */
bool rig_states_equal(const struct rig *a, const struct rig *b);
void rig_assert_same(const struct rig *a, const struct rig *b, const char *when);

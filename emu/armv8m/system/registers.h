/* The core's memory-mapped registers: the System Control Space, and the DWT's cycle counter. */
#pragma once

#include "emu/armv8m/armv8m.h"

static inline bool registers_contain(uint32_t address)
{
    return address >= 0xe0000000 && address < 0xe0040000;
}

/* False is a bus error. */
bool registers_access(struct armv8m *cpu, const struct armv8m_access *access, uint32_t *value);

/* One access to a word of the System Control Space. */
struct register_access {
    uint32_t offset;
    bool secure; /* the view */
    bool by_debugger;
    uint32_t value;
    uint32_t written; /* the bits of `value` that are; none in a read */
};

/* Reads or writes the `writable` bits of a register. Gives what it held before. */
static inline uint32_t register_update(uint32_t *word, const struct register_access *access,
                                       uint32_t writable)
{
    uint32_t old = *word;
    *word = merge_bits(old, access->value, access->written & writable);
    return old;
}

/* The registers that enable, pend and rank exceptions. False if there is none at that offset. */
bool registers_of_nvic(struct armv8m *cpu, const struct register_access *access, uint32_t *result);

/* One access to a 32-bit register of an STM32 device, and what became of it. Names of registers
 * and bits follow ST's CMSIS header for the STM32L552. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct register_access {
    uint32_t offset; /* in the device, a multiple of 4 */
    uint32_t lanes;  /* the bits that it covers */
    uint32_t value;  /* in its lanes; a read starts with 0 */
    bool is_write;
    bool secure;
    bool privileged;
    bool by_debugger; /* a read must have no side effect */

    /* Set by the device. */
    bool illegal;           /* refused in a way that the TrustZone controller hears of */
    const char *unmodelled; /* the register or feature that the emulator lacks */
};

/* Lists end in a NULL name. */
struct register_name {
    uint32_t offset;
    const char *name;
};

static inline void register_read_only(struct register_access *access, uint32_t word)
{
    if (!access->is_write)
        access->value = word;
}

/* To a Non-secure access the `secure_bits` read as 0, and cannot be written. */
static inline void register_shared(struct register_access *access, uint32_t *word,
                                   uint32_t writable, uint32_t secure_bits)
{
    uint32_t visible = access->secure ? UINT32_MAX : ~secure_bits;
    uint32_t changed = access->is_write ? access->lanes & writable & visible : 0;
    *word = (*word & ~changed) | (access->value & changed);
    register_read_only(access, *word & visible);
}

static inline void register_plain(struct register_access *access, uint32_t *word, uint32_t writable)
{
    register_shared(access, word, writable, 0);
}

/* Either world may read it, and a Non-secure write is illegal. */
static inline void register_secure_setting(struct register_access *access, uint32_t *word,
                                           uint32_t writable)
{
    access->illegal = access->is_write && !access->secure;
    register_plain(access, word, access->secure ? writable : 0);
}

/* The ones that it writes, for registers whose bits are commands. */
static inline uint32_t register_ones(const struct register_access *access)
{
    return access->is_write ? access->value & access->lanes : 0;
}

static inline void register_unmodelled(struct register_access *access,
                                       const struct register_name *names)
{
    while (names && names->name && names->offset != access->offset)
        names++;
    access->unmodelled = names && names->name ? names->name : "a reserved register";
}

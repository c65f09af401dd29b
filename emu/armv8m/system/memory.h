/* The core's way to memory: the SAU, then the MPU, then the bus. What passes all three opens a
 * window, through which later accesses go unchecked. Whatever is false here has raised a fault. */
#pragma once

#include <string.h>

#include "emu/armv8m/armv8m.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "memory is used in the host's order");

/* It decides which fault a refusal raises. */
enum purpose { FOR_DATA, FOR_STACKING, FOR_UNSTACKING, FOR_LAZY_STACKING, FOR_VECTOR };

struct request {
    uint32_t address;
    uint32_t size;
    bool is_write;
    unsigned mode;
    enum purpose purpose;
    bool follows; /* the word before it, in one instruction */
};

/* A request of the running code. */
static inline struct request memory_request(const struct armv8m *cpu, uint32_t address,
                                            uint32_t size, bool is_write)
{
    return (struct request){address, size, is_write, cpu->state.context.mode, FOR_DATA, false};
}

bool memory_access(struct armv8m *cpu, const struct request *request, uint32_t *value);
/* So many words, from the address of `request` on. Moves that past them. */
bool memory_access_words(struct armv8m *cpu, struct request *request, uint32_t *words,
                         uint32_t count);

bool memory_read(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t *value);
bool memory_write(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t value);
bool memory_read_words(struct armv8m *cpu, uint32_t address, uint32_t count, uint32_t *words);
bool memory_write_words(struct armv8m *cpu, uint32_t address, uint32_t count, uint32_t *words);
bool memory_check_alignment(struct armv8m *cpu, uint32_t address, uint32_t size);

void memory_close_windows(struct armv8m *cpu);
/* The wait states of a read through the cache. */
uint32_t memory_read_cache(struct armv8m *cpu, uint32_t address);

/* For an aligned access, 1 will do as the size. */
ALWAYS_INLINE bool window_holds(const struct armv8m_window *window, uint32_t address, uint32_t size)
{
    uint32_t offset = address - window->start;
    return size == 1 ? offset < window->size : (uint64_t)offset + size <= window->size;
}

ALWAYS_INLINE uint8_t *window_at(const struct armv8m_window *window, uint32_t address)
{
    return window->bytes + (address - window->start);
}

ALWAYS_INLINE uint32_t load_sized(const uint8_t *bytes, uint32_t size)
{
    uint32_t word;
    uint16_t half;
    switch (size) {
    case 1: return *bytes;
    case 2: memcpy(&half, bytes, sizeof half); return half;
    default: memcpy(&word, bytes, sizeof word); return word;
    }
}

ALWAYS_INLINE void store_sized(uint8_t *bytes, uint32_t size, uint32_t value)
{
    switch (size) {
    case 1: memcpy(bytes, &value, 1); break;
    case 2: memcpy(bytes, &value, 2); break;
    default: memcpy(bytes, &value, 4); break;
    }
}

/* Bit fields, numbered as in Arm's manuals. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "emu/core/compiler.h"

static inline uint32_t low_mask(unsigned width)
{
    return (uint32_t)((UINT64_C(1) << width) - 1);
}

static inline uint32_t bits(uint32_t value, unsigned high, unsigned low)
{
    return value >> low & low_mask(high - low + 1);
}

/* A field of at most eight bits. */
static inline uint8_t field(uint32_t value, unsigned high, unsigned low)
{
    return (uint8_t)bits(value, high, low);
}

static inline bool bit(uint32_t value, unsigned position)
{
    return value >> position & 1;
}

static inline uint32_t sign_extend(uint32_t value, unsigned width)
{
    return (uint32_t)((int32_t)(value << (32 - width)) >> (32 - width));
}

static inline uint32_t rotate_right(uint32_t value, unsigned amount)
{
    return value >> (amount & 31) | value << (-amount & 31);
}

/* `old` with the bits of `mask` taken from `value`. */
static inline uint32_t merge_bits(uint32_t old, uint32_t value, uint32_t mask)
{
    return (old & ~mask) | (value & mask);
}

static inline uint32_t flag_if(bool condition, uint32_t flag)
{
    return condition ? flag : 0;
}

static inline void set_flag(uint32_t *word, uint32_t flag, bool on)
{
    *word = merge_bits(*word, flag_if(on, flag), flag);
}

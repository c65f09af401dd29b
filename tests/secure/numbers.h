/* Operands for testing P-256 arithmetic. */
#pragma once

#include "emu/core/memory.h"
#include "emu/core/random.h"
#include "firmware/crypto/p256_number.h"

/* Below the modulus. Half of them are made of words that provoke carries. */
static inline struct p256_number awkward_number(uint64_t *seed, const struct p256_modulus *modulus)
{
    static const uint32_t extremes[] = {0, 1, UINT32_MAX - 1, UINT32_MAX, UINT32_MAX};
    struct p256_number number;
    uint32_t style = random_below(seed, 4);
    for (int i = 0; i < P256_WORDS; i++)
        number.words[i] = style < 2 ? (uint32_t)random_next(seed)
                                    : extremes[random_below(seed, COUNT_OF(extremes))];
    if (style == 3 && random_below(seed, 2)) {
        uint32_t below = 1 + random_below(seed, 3);
        number = modulus->value;
        number.words[0] -= below;
    }
    p256_reduce(&number, 0, modulus);
    return number;
}

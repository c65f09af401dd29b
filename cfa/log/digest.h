/* A polynomial hash of a stream of entries, modulo 2^61 - 1. Streams can be joined and repeated
 * without being replayed. Two different streams of length n agree with a chance of about n / 2^61;
 * it finds accidents, not forgeries. All zeroes is the empty stream. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DIGEST_MODULUS ((UINT64_C(1) << 61) - 1)
#define DIGEST_BASE UINT64_C(0x0b5ad4eceda1ce2b)

struct digest {
    uint64_t hash; /* not fully reduced */
    uint64_t length;
};

static inline uint64_t digest_multiply(uint64_t a, uint64_t b)
{
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return ((uint64_t)product & DIGEST_MODULUS) + (uint64_t)(product >> 61);
}

/* The base is below 2^60, which keeps the hash below 2^63 without a second reduction. */
static inline void digest_add(struct digest *digest, uint32_t entry)
{
    digest->hash = digest_multiply(digest->hash, DIGEST_BASE) + entry;
    digest->length++;
}

void digest_add_all(struct digest *digest, const uint32_t *entries, size_t count);
void digest_add_repeated(struct digest *digest, const uint32_t *entries, size_t count,
                         uint64_t times);

static inline bool digest_equal(struct digest a, struct digest b)
{
    return a.length == b.length && a.hash % DIGEST_MODULUS == b.hash % DIGEST_MODULUS;
}

#include "cfa/log/digest.h"

/* Up to here, adding again and again is quicker than doubling. */
enum { FEW_TIMES = 16 };

static uint64_t multiply(uint64_t a, uint64_t b)
{
    return digest_multiply(a % DIGEST_MODULUS, b % DIGEST_MODULUS) % DIGEST_MODULUS;
}

void digest_add_all(struct digest *digest, const uint32_t *entries, size_t count)
{
    struct digest sum = *digest;
    for (size_t i = 0; i < count; i++)
        digest_add(&sum, entries[i]);
    *digest = sum;
}

void digest_add_repeated(struct digest *digest, const uint32_t *entries, size_t count,
                         uint64_t times)
{
    if (times <= FEW_TIMES) {
        while (times--)
            digest_add_all(digest, entries, count);
        return;
    }

    struct digest block = {0};
    uint64_t shift = 1;
    for (size_t i = 0; i < count; i++) {
        digest_add(&block, entries[i]);
        shift = multiply(shift, DIGEST_BASE);
    }
    digest->length += count * times;
    for (uint64_t hash = block.hash % DIGEST_MODULUS; times; times >>= 1) {
        if (times & 1)
            digest->hash = multiply(digest->hash, shift) + hash;
        hash = (multiply(hash, shift) + hash) % DIGEST_MODULUS;
        shift = multiply(shift, shift);
    }
}

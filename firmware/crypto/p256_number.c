#include "firmware/crypto/p256_number.h"

#define UNROLLED _Pragma("GCC unroll 8")

const struct p256_modulus p256_prime = {
    .value = {{0xffffffff, 0xffffffff, 0xffffffff, 0, 0, 0, 1, 0xffffffff}},
    .r_squared = {{3, 0, 0xffffffff, 0xfffffffb, 0xfffffffe, 0xffffffff, 0xfffffffd, 4}},
    .negated_inverse = 1,
};

const struct p256_modulus p256_order = {
    .value = {{0xfc632551, 0xf3b9cac2, 0xa7179e84, 0xbce6faad, 0xffffffff, 0xffffffff, 0,
               0xffffffff}},
    .r_squared = {{0xbe79eea2, 0x83244c95, 0x49bd6fa6, 0x4699799c, 0x2b6bec59, 0x2845b239,
                   0xf3d95620, 0x66e12d94}},
    .negated_inverse = 0xee00bc4f,
};

/* high:low = a * b + low + high, which cannot overflow. One instruction on the Cortex-M33. */
static inline void multiply_add(uint32_t *low, uint32_t *high, uint32_t a, uint32_t b)
{
    uint64_t sum = (uint64_t)a * b + *low + *high;
    *low = (uint32_t)sum;
    *high = (uint32_t)(sum >> 32);
}

void p256_from_bytes(struct p256_number *out, const uint8_t bytes[P256_BYTES])
{
    for (int i = P256_WORDS - 1; i >= 0; i--, bytes += 4)
        out->words[i] = (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 |
                        (uint32_t)bytes[2] << 8 | bytes[3];
}

void p256_to_bytes(uint8_t bytes[P256_BYTES], const struct p256_number *a)
{
    for (int i = 0; i < P256_BYTES; i++)
        bytes[P256_BYTES - 1 - i] = (uint8_t)(a->words[i / 4] >> i % 4 * 8);
}

bool p256_is_zero(const struct p256_number *a)
{
    uint32_t bits = 0;
    UNROLLED
    for (int i = 0; i < P256_WORDS; i++)
        bits |= a->words[i];
    return bits == 0;
}

bool p256_equal(const struct p256_number *a, const struct p256_number *b)
{
    struct p256_number difference;
    p256_subtract(&difference, a, b);
    return p256_is_zero(&difference);
}

bool p256_less(const struct p256_number *a, const struct p256_number *b)
{
    struct p256_number difference;
    return p256_subtract(&difference, a, b);
}

void p256_select(struct p256_number *out, const struct p256_number *a, uint32_t condition)
{
    UNROLLED
    for (int i = 0; i < P256_WORDS; i++)
        out->words[i] ^= (out->words[i] ^ a->words[i]) & -condition;
}

uint32_t p256_add(struct p256_number *out, const struct p256_number *a, const struct p256_number *b)
{
    uint32_t carry = 0;
    for (int i = 0; i < P256_WORDS; i++) {
        uint32_t word = a->words[i];
        multiply_add(&word, &carry, b->words[i], 1);
        out->words[i] = word;
    }
    return carry;
}

uint32_t p256_subtract(struct p256_number *out, const struct p256_number *a,
                       const struct p256_number *b)
{
    uint32_t carry = 1;
    for (int i = 0; i < P256_WORDS; i++) {
        uint32_t word = a->words[i];
        multiply_add(&word, &carry, ~b->words[i], 1);
        out->words[i] = word;
    }
    return carry ^ 1;
}

void p256_reduce(struct p256_number *a, uint32_t carry, const struct p256_modulus *modulus)
{
    struct p256_number reduced;
    uint32_t borrow = p256_subtract(&reduced, a, &modulus->value);
    p256_select(a, &reduced, carry | (borrow ^ 1));
}

/* Adds factor * a to a sum of ten words. */
static void add_product(uint32_t *sum, const struct p256_number *a, uint32_t factor)
{
    uint32_t carry = 0;
    for (int i = 0; i < P256_WORDS; i++)
        multiply_add(&sum[i], &carry, a->words[i], factor);
    multiply_add(&sum[P256_WORDS], &carry, 0, 0);
    sum[P256_WORDS + 1] += carry;
}

static void montgomery_multiply(struct p256_number *out, const struct p256_number *a,
                                const struct p256_number *b, const struct p256_modulus *modulus)
{
    uint32_t sum[2 * P256_WORDS + 1] = {0};
    for (int i = 0; i < P256_WORDS; i++) {
        add_product(&sum[i], a, b->words[i]);
        add_product(&sum[i], &modulus->value, sum[i] * modulus->negated_inverse);
    }
    for (int i = 0; i < P256_WORDS; i++)
        out->words[i] = sum[P256_WORDS + i];
    p256_reduce(out, sum[2 * P256_WORDS], modulus);
}

void p256_scalar_multiply(struct p256_number *out, const struct p256_number *a,
                          const struct p256_number *b)
{
    montgomery_multiply(out, a, b, &p256_order);
}

/* On the device these two, which take most of the time, are in p256_field_m33.S. */
#ifndef __ARM_ARCH_8M_MAIN__

void p256_field_subtract(struct p256_number *out, const struct p256_number *a,
                         const struct p256_number *b)
{
    struct p256_number wrapped;
    uint32_t borrow = p256_subtract(out, a, b);
    p256_add(&wrapped, out, &p256_prime.value);
    p256_select(out, &wrapped, borrow);
}

void p256_field_multiply(struct p256_number *out, const struct p256_number *a,
                         const struct p256_number *b)
{
    montgomery_multiply(out, a, b, &p256_prime);
}

#endif

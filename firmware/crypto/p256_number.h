/* 256-bit arithmetic for P-256: modulo the field's prime p, and modulo the group's order n.
 * Products are Montgomery's, a * b / 2^256. A result may be one of the operands. No branch and
 * no address depends on a value. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { P256_WORDS = 8, P256_BYTES = 32 };

struct p256_number {
    uint32_t words[P256_WORDS]; /* least significant first */
};

struct p256_modulus {
    struct p256_number value;
    struct p256_number r_squared; /* 2^512: a product with it enters Montgomery form */
    uint32_t negated_inverse;     /* -1 / value, modulo 2^32 */
};

extern const struct p256_modulus p256_prime;
extern const struct p256_modulus p256_order;

/* Big-endian. */
void p256_from_bytes(struct p256_number *out, const uint8_t bytes[P256_BYTES]);
void p256_to_bytes(uint8_t bytes[P256_BYTES], const struct p256_number *a);

bool p256_is_zero(const struct p256_number *a);
bool p256_equal(const struct p256_number *a, const struct p256_number *b);
bool p256_less(const struct p256_number *a, const struct p256_number *b);
/* Replaces `out` with `a` if `condition` is 1, and not if it is 0. */
void p256_select(struct p256_number *out, const struct p256_number *a, uint32_t condition);

/* Without a modulus; they return the carry or the borrow. */
uint32_t p256_add(struct p256_number *out, const struct p256_number *a,
                  const struct p256_number *b);
uint32_t p256_subtract(struct p256_number *out, const struct p256_number *a,
                       const struct p256_number *b);

void p256_field_subtract(struct p256_number *out, const struct p256_number *a,
                         const struct p256_number *b);
void p256_field_multiply(struct p256_number *out, const struct p256_number *a,
                         const struct p256_number *b);

/* Brings carry * 2^256 + a below the modulus, from below twice it. */
void p256_reduce(struct p256_number *a, uint32_t carry, const struct p256_modulus *modulus);
void p256_scalar_multiply(struct p256_number *out, const struct p256_number *a,
                          const struct p256_number *b);

/* The plain inverse, not Montgomery's. That of 0 is 0. */
void p256_invert(struct p256_number *out, const struct p256_number *a,
                 const struct p256_modulus *modulus);

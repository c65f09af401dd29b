/* Points of the curve P-256, multiplied through tables. The firmware only ever multiplies two
 * fixed points, the generator and the verifier's key, so a table of each is made when it is built
 * and a product takes 43 additions and no doubling. Coordinates are in Montgomery form. */
#pragma once

#include "firmware/crypto/p256_number.h"

enum { P256_WINDOW_BITS = 6, P256_WINDOWS = 43, P256_MULTIPLES = 1 << (P256_WINDOW_BITS - 1) };

struct p256_affine {
    struct p256_number x, y;
};

/* Jacobian: (x / z^2, y / z^3). All zeroes is the point at infinity. */
struct p256_point {
    struct p256_number x, y, z;
};

/* multiples[i][j] is (2j + 1) * 64^i times the point. */
struct p256_table {
    struct p256_affine multiples[P256_WINDOWS][P256_MULTIPLES];
};

/* x then y, big-endian. */
extern const uint8_t p256_generator[2 * P256_BYTES];

/* The point must be on the curve. */
void p256_table_build(struct p256_table *table, const uint8_t point[2 * P256_BYTES]);

/* sum += scalar * the table's point, for a scalar below the order. It takes the same instructions
 * for all but a handful of scalars, though the table entries that it reads depend on the scalar. */
void p256_add_multiple(struct p256_point *sum, const struct p256_table *table,
                       const struct p256_number *scalar);

/* Plain numbers, not in Montgomery form. The point must be finite. */
void p256_point_x(struct p256_number *x, const struct p256_point *point);
bool p256_point_has_x(const struct p256_point *point, const struct p256_number *x);

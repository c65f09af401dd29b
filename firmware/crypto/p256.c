#include "firmware/crypto/p256.h"

const uint8_t p256_generator[2 * P256_BYTES] = {
    0x6b, 0x17, 0xd1, 0xf2, 0xe1, 0x2c, 0x42, 0x47, 0xf8, 0xbc, 0xe6, 0xe5, 0x63, 0xa4, 0x40, 0xf2,
    0x77, 0x03, 0x7d, 0x81, 0x2d, 0xeb, 0x33, 0xa0, 0xf4, 0xa1, 0x39, 0x45, 0xd8, 0x98, 0xc2, 0x96,
    0x4f, 0xe3, 0x42, 0xe2, 0xfe, 0x1a, 0x7f, 0x9b, 0x8e, 0xe7, 0xeb, 0x4a, 0x7c, 0x0f, 0x9e, 0x16,
    0x2b, 0xce, 0x33, 0x57, 0x6b, 0x31, 0x5e, 0xce, 0xcb, 0xb6, 0x40, 0x68, 0x37, 0xbf, 0x51, 0xf5,
};

static const struct p256_number zero = {{0}};
static const struct p256_number plain_one = {{1}};
static const struct p256_number montgomery_one = {
    {1, 0, 0, 0xffffffff, 0xffffffff, 0xffffffff, 0xfffffffe, 0}};

#define multiply p256_field_multiply
#define subtract p256_field_subtract

static void add(struct p256_number *out, const struct p256_number *a, const struct p256_number *b)
{
    p256_reduce(out, p256_add(out, a, b), &p256_prime);
}

static void invert(struct p256_number *out, const struct p256_number *a)
{
    p256_invert(out, a, &p256_prime);
    multiply(out, out, &p256_prime.r_squared);
    multiply(out, out, &p256_prime.r_squared);
}

/* The tangent's slope is 3 (x^2 - 1) / 2y, and z is 2y. */
static void double_affine(struct p256_point *out, const struct p256_affine *point)
{
    struct p256_number rise;
    struct p256_number scaled_x;
    struct p256_number scaled_y;
    struct p256_number term;
    multiply(&term, &point->x, &point->x);
    subtract(&term, &term, &montgomery_one);
    add(&rise, &term, &term);
    add(&rise, &rise, &term);

    add(&out->z, &point->y, &point->y);
    multiply(&term, &out->z, &out->z);
    multiply(&scaled_x, &point->x, &term);
    multiply(&term, &term, &out->z);
    multiply(&scaled_y, &point->y, &term);

    multiply(&out->x, &rise, &rise);
    subtract(&out->x, &out->x, &scaled_x);
    subtract(&out->x, &out->x, &scaled_x);
    subtract(&term, &scaled_x, &out->x);
    multiply(&term, &term, &rise);
    subtract(&out->y, &term, &scaled_y);
}

static void add_affine(struct p256_point *sum, const struct p256_affine *point)
{
    if (p256_is_zero(&sum->z)) {
        *sum = (struct p256_point){point->x, point->y, montgomery_one};
        return;
    }
    struct p256_number run;
    struct p256_number rise;
    struct p256_number power;
    multiply(&power, &sum->z, &sum->z);
    multiply(&run, &point->x, &power);
    subtract(&run, &run, &sum->x);
    multiply(&power, &power, &sum->z);
    multiply(&rise, &point->y, &power);
    subtract(&rise, &rise, &sum->y);
    if (p256_is_zero(&run) && p256_is_zero(&rise)) {
        double_affine(sum, point);
        return;
    }

    /* Opposite points have no run, so z becomes 0 as it should. */
    struct p256_number scaled_x;
    multiply(&sum->z, &sum->z, &run);
    multiply(&power, &run, &run);
    multiply(&scaled_x, &sum->x, &power);
    multiply(&power, &power, &run);
    multiply(&sum->y, &sum->y, &power);

    multiply(&sum->x, &rise, &rise);
    subtract(&sum->x, &sum->x, &power);
    subtract(&sum->x, &sum->x, &scaled_x);
    subtract(&sum->x, &sum->x, &scaled_x);
    subtract(&scaled_x, &scaled_x, &sum->x);
    multiply(&scaled_x, &scaled_x, &rise);
    subtract(&sum->y, &scaled_x, &sum->y);
}

static void to_affine(struct p256_affine *out, const struct p256_point *point)
{
    struct p256_number inverse;
    struct p256_number power;
    invert(&inverse, &point->z);
    multiply(&power, &inverse, &inverse);
    multiply(&out->x, &point->x, &power);
    multiply(&power, &power, &inverse);
    multiply(&out->y, &point->y, &power);
}

void p256_table_build(struct p256_table *table, const uint8_t point[2 * P256_BYTES])
{
    struct p256_affine base;
    p256_from_bytes(&base.x, point);
    p256_from_bytes(&base.y, point + P256_BYTES);
    multiply(&base.x, &base.x, &p256_prime.r_squared);
    multiply(&base.y, &base.y, &p256_prime.r_squared);

    for (int window = 0; window < P256_WINDOWS; window++) {
        struct p256_point sum = {0};
        for (int i = 0; i < P256_MULTIPLES; i++) {
            add_affine(&sum, &base);
            to_affine(&table->multiples[window][i], &sum);
            add_affine(&sum, &base);
        }
        to_affine(&base, &sum);
    }
}

static uint32_t bits_from(const struct p256_number *number, int position)
{
    int word = position / 32;
    uint64_t pair = number->words[word];
    if (word + 1 < P256_WORDS)
        pair |= (uint64_t)number->words[word + 1] << 32;
    return (uint32_t)(pair >> position % 32);
}

/* An odd number has digits that are all odd, from -63 to 63, so no addition is ever skipped. An
 * even scalar is replaced by the order minus it, and each point by its opposite. */
void p256_add_multiple(struct p256_point *sum, const struct p256_table *table,
                       const struct p256_number *scalar)
{
    uint32_t is_even = ~scalar->words[0] & 1;
    struct p256_number odd;
    p256_subtract(&odd, &p256_order.value, scalar);
    p256_select(&odd, scalar, is_even ^ 1);

    for (int window = 0; window < P256_WINDOWS; window++) {
        uint32_t bits = bits_from(&odd, window * P256_WINDOW_BITS);
        uint32_t is_negative = window < P256_WINDOWS - 1 ? ~bits >> P256_WINDOW_BITS & 1 : 0;
        struct p256_affine point =
            table->multiples[window][(bits ^ -is_negative) / 2 % P256_MULTIPLES];
        struct p256_number opposite;
        subtract(&opposite, &zero, &point.y);
        p256_select(&point.y, &opposite, is_negative ^ is_even);
        add_affine(sum, &point);
    }
}

void p256_point_x(struct p256_number *x, const struct p256_point *point)
{
    struct p256_affine affine;
    to_affine(&affine, point);
    multiply(x, &affine.x, &plain_one);
}

bool p256_point_has_x(const struct p256_point *point, const struct p256_number *x)
{
    struct p256_number scaled;
    multiply(&scaled, x, &p256_prime.r_squared);
    multiply(&scaled, &scaled, &point->z);
    multiply(&scaled, &scaled, &point->z);
    return p256_equal(&scaled, &point->x);
}

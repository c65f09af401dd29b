/* Inversion by the constant-time gcd of Bernstein and Yang ("Fast constant-time gcd computation
 * and modular inversion", 2019), with a tenth of the instructions of an exponentiation.
 *
 * It keeps f = d * a and g = e * a modulo the modulus, from f = modulus and g = a, while division
 * steps drive g to 0 and f to 1 or -1. Thirty steps depend only on the low words, so they are
 * gathered in a matrix that is then applied to the whole numbers. */
#include "firmware/crypto/p256_number.h"

enum {
    LIMBS = 9,
    LIMB_BITS = 30,
    LIMB_MASK = (1 << LIMB_BITS) - 1,
    BATCHES = 25, /* the paper's bound for 256 bits is 741 steps */
};

/* Signed. The last limb holds the sign; the others are below 2^30. */
struct wide {
    int32_t limbs[LIMBS];
};

/* 2^30 * (f', g') = (ff * f + fg * g, gf * f + gg * g) */
struct matrix {
    int32_t ff, fg, gf, gg;
};

static void widen(struct wide *out, const struct p256_number *a)
{
    for (int i = 0; i < LIMBS; i++) {
        int word = i * LIMB_BITS / 32;
        uint64_t pair = a->words[word];
        if (word + 1 < P256_WORDS)
            pair |= (uint64_t)a->words[word + 1] << 32;
        out->limbs[i] = (int32_t)(pair >> i * LIMB_BITS % 32 & LIMB_MASK);
    }
}

static void narrow(struct p256_number *out, const struct wide *a)
{
    for (int i = 0; i < P256_WORDS; i++)
        out->words[i] = (uint32_t)a->limbs[i] >> 2 * i | (uint32_t)a->limbs[i + 1]
                                                             << (LIMB_BITS - 2 * i);
}

static uint32_t all_ones_if_negative(uint32_t value)
{
    return (uint32_t)((int32_t)value >> 31);
}

/* A step with an odd g adds f to it, or if delta > 0 subtracts f and lets the old g become f.
 * Then it halves g. */
static struct matrix take_steps(uint32_t *minus_delta, uint32_t f, uint32_t g)
{
    uint32_t ff = 1;
    uint32_t fg = 0;
    uint32_t gf = 0;
    uint32_t gg = 1;
    uint32_t counter = *minus_delta;
    for (int i = 0; i < LIMB_BITS; i++) {
        uint32_t odd = g & 1;
        uint32_t positive = all_ones_if_negative(counter);
        uint32_t factor = odd * (positive | 1);
        uint32_t swaps = odd & positive;
        g += factor * f;
        gf += factor * ff;
        gg += factor * fg;
        f += swaps * g;
        ff = (ff + swaps * gf) * 2;
        fg = (fg + swaps * gg) * 2;
        counter = (counter ^ -swaps) + swaps - 1;
        g >>= 1;
    }
    *minus_delta = counter;
    return (struct matrix){(int32_t)ff, (int32_t)fg, (int32_t)gf, (int32_t)gg};
}

/* (x, y) = (matrix * (x, y) + (for_x, for_y) * modulus) / 2^30, which must leave no remainder. */
static inline void transform(struct wide *x, struct wide *y, struct matrix matrix,
                             const struct wide *modulus, int32_t for_x, int32_t for_y)
{
    int64_t new_x = 0;
    int64_t new_y = 0;
    _Pragma("GCC unroll 9") for (int i = 0; i < LIMBS; i++)
    {
        new_x += (int64_t)matrix.ff * x->limbs[i];
        new_x += (int64_t)matrix.fg * y->limbs[i];
        new_x += (int64_t)for_x * modulus->limbs[i];
        new_y += (int64_t)matrix.gf * x->limbs[i];
        new_y += (int64_t)matrix.gg * y->limbs[i];
        new_y += (int64_t)for_y * modulus->limbs[i];
        if (i > 0) {
            x->limbs[i - 1] = (int32_t)(new_x & LIMB_MASK);
            y->limbs[i - 1] = (int32_t)(new_y & LIMB_MASK);
        }
        new_x >>= LIMB_BITS;
        new_y >>= LIMB_BITS;
    }
    x->limbs[LIMBS - 1] = (int32_t)new_x;
    y->limbs[LIMBS - 1] = (int32_t)new_y;
}

static int32_t is_negative(const struct wide *a)
{
    return (int32_t)((uint32_t)a->limbs[LIMBS - 1] >> 31);
}

/* How many moduli to add to of_d * d + of_e * e so that its low limb is zero. Counting a negative
 * d or e as one modulus more keeps both between -2 and 1 moduli. */
static int32_t moduli_to_add(int32_t of_d, const struct wide *d, int32_t of_e, const struct wide *e,
                             const struct p256_modulus *modulus)
{
    int32_t lift = of_d * is_negative(d) + of_e * is_negative(e);
    uint32_t low = (uint32_t)of_d * (uint32_t)d->limbs[0] + (uint32_t)of_e * (uint32_t)e->limbs[0];
    return lift - (int32_t)(((uint32_t)lift - low * modulus->negated_inverse) & LIMB_MASK);
}

/* a = sign * a + count * modulus */
static void adjust(struct wide *a, int32_t sign, int32_t count, const struct wide *modulus)
{
    int64_t carry = 0;
    for (int i = 0; i < LIMBS; i++) {
        carry += (int64_t)sign * a->limbs[i] + (int64_t)count * modulus->limbs[i];
        a->limbs[i] = (int32_t)(i < LIMBS - 1 ? carry & LIMB_MASK : carry);
        carry >>= LIMB_BITS;
    }
}

void p256_invert(struct p256_number *out, const struct p256_number *a,
                 const struct p256_modulus *modulus)
{
    struct wide wide_modulus;
    widen(&wide_modulus, &modulus->value);
    struct wide f = wide_modulus;
    struct wide g;
    widen(&g, a);
    struct wide d = {{0}};
    struct wide e = {{1}};
    uint32_t minus_delta = UINT32_MAX;

    for (int batch = 0; batch < BATCHES; batch++) {
        struct matrix matrix = take_steps(&minus_delta, (uint32_t)f.limbs[0], (uint32_t)g.limbs[0]);
        transform(&f, &g, matrix, &wide_modulus, 0, 0);
        transform(&d, &e, matrix, &wide_modulus,
                  moduli_to_add(matrix.ff, &d, matrix.fg, &e, modulus),
                  moduli_to_add(matrix.gf, &d, matrix.gg, &e, modulus));
    }

    adjust(&d, 1, is_negative(&d), &wide_modulus);
    adjust(&d, 1 - 2 * is_negative(&f), 0, &wide_modulus);
    adjust(&d, 1, is_negative(&d), &wide_modulus);
    narrow(out, &d);
}

#include "firmware/crypto/ecdsa.h"

#include "firmware/crypto/hmac.h"

/* HMAC_DRBG as in section 3.2 of RFC 6979. `keyed` has taken its K, and `value` is its V. */
struct nonces {
    struct hmac keyed;
    uint8_t value[P256_BYTES];
};

static void nonces_advance(struct nonces *nonces)
{
    struct hmac hmac = nonces->keyed;
    hmac_update(&hmac, nonces->value, P256_BYTES);
    hmac_final(&hmac, nonces->value);
}

static void nonces_rekey(struct nonces *nonces, uint8_t round, const uint8_t *seed, size_t size)
{
    uint8_t key[P256_BYTES];
    hmac_update(&nonces->keyed, nonces->value, P256_BYTES);
    hmac_update(&nonces->keyed, &round, 1);
    hmac_update(&nonces->keyed, seed, size);
    hmac_final(&nonces->keyed, key);
    hmac_init(&nonces->keyed, key, P256_BYTES);
    nonces_advance(nonces);
}

static void nonces_init(struct nonces *nonces, const struct p256_number *private_key,
                        const struct p256_number *hash)
{
    uint8_t seed[2 * P256_BYTES];
    p256_to_bytes(seed, private_key);
    p256_to_bytes(seed + P256_BYTES, hash);
    __builtin_memset(nonces->value, 1, P256_BYTES);
    hmac_init(&nonces->keyed, seed, 0); /* an empty key is padded to the zeroes that K starts as */
    nonces_rekey(nonces, 0, seed, sizeof seed);
    nonces_rekey(nonces, 1, seed, sizeof seed);
}

static bool is_scalar(const struct p256_number *number)
{
    return !p256_is_zero(number) && p256_less(number, &p256_order.value);
}

static void scalar_from_digest(struct p256_number *hash, const uint8_t digest[P256_BYTES])
{
    p256_from_bytes(hash, digest);
    p256_reduce(hash, 0, &p256_order);
}

/* In Montgomery form, so that a product with a plain number is plain. */
static void invert_scalar(struct p256_number *inverse, const struct p256_number *scalar)
{
    p256_invert(inverse, scalar, &p256_order);
    p256_scalar_multiply(inverse, inverse, &p256_order.r_squared);
}

static bool sign_with_nonce(const struct p256_table *generator, const struct p256_number *key,
                            const struct p256_number *hash, const struct p256_number *nonce,
                            uint8_t signature[ECDSA_SIGNATURE_BYTES])
{
    struct p256_point point = {0};
    struct p256_number r;
    p256_add_multiple(&point, generator, nonce);
    p256_point_x(&r, &point);
    p256_reduce(&r, 0, &p256_order);

    /* s = (hash + r * key) / nonce */
    struct p256_number s;
    struct p256_number inverse;
    p256_scalar_multiply(&s, &r, &p256_order.r_squared);
    p256_scalar_multiply(&s, &s, key);
    p256_reduce(&s, p256_add(&s, &s, hash), &p256_order);
    invert_scalar(&inverse, nonce);
    p256_scalar_multiply(&s, &s, &inverse);

    p256_to_bytes(signature, &r);
    p256_to_bytes(signature + P256_BYTES, &s);
    return is_scalar(&r) && is_scalar(&s);
}

void ecdsa_sign(const struct p256_table *generator, const uint8_t private_key[P256_BYTES],
                const uint8_t digest[P256_BYTES], uint8_t signature[ECDSA_SIGNATURE_BYTES])
{
    struct p256_number key;
    struct p256_number hash;
    struct nonces nonces;
    p256_from_bytes(&key, private_key);
    scalar_from_digest(&hash, digest);
    nonces_init(&nonces, &key, &hash);

    for (;;) {
        struct p256_number nonce;
        nonces_advance(&nonces);
        p256_from_bytes(&nonce, nonces.value);
        if (is_scalar(&nonce) && sign_with_nonce(generator, &key, &hash, &nonce, signature))
            return;
        nonces_rekey(&nonces, 0, digest, 0);
    }
}

bool ecdsa_verify(const struct p256_table *generator, const struct p256_table *public_key,
                  const uint8_t digest[P256_BYTES], const uint8_t signature[ECDSA_SIGNATURE_BYTES])
{
    struct p256_number r;
    struct p256_number s;
    p256_from_bytes(&r, signature);
    p256_from_bytes(&s, signature + P256_BYTES);
    if (!is_scalar(&r) || !is_scalar(&s))
        return false;

    /* point = hash / s * generator + r / s * public key */
    struct p256_point point = {0};
    struct p256_number inverse;
    struct p256_number factor;
    invert_scalar(&inverse, &s);
    scalar_from_digest(&factor, digest);
    p256_scalar_multiply(&factor, &factor, &inverse);
    p256_add_multiple(&point, generator, &factor);
    p256_scalar_multiply(&factor, &r, &inverse);
    p256_add_multiple(&point, public_key, &factor);
    if (p256_is_zero(&point.z))
        return false;

    /* r is the point's x modulo the order, which is a little below the prime. */
    if (p256_point_has_x(&point, &r))
        return true;
    return !p256_add(&r, &r, &p256_order.value) && p256_less(&r, &p256_prime.value) &&
           p256_point_has_x(&point, &r);
}

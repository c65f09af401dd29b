#include "cfa/verifier/protocol/tag.h"

#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/sha.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/protocol/demo_keys.h"

enum { SCALAR_BYTES = 32, POINT_BYTES = 64 };

static const uint8_t hmac_key[WIRE_HMAC_BYTES] = DEMO_HMAC_KEY;
static const uint8_t private_keys[][SCALAR_BYTES] = {
    [PARTY_DEVICE] = DEMO_DEVICE_PRIVATE_KEY,
    [PARTY_VERIFIER] = DEMO_VERIFIER_PRIVATE_KEY,
};
static const uint8_t public_keys[][POINT_BYTES] = {
    [PARTY_DEVICE] = DEMO_DEVICE_PUBLIC_KEY,
    [PARTY_VERIFIER] = DEMO_VERIFIER_PUBLIC_KEY,
};

/* With these fixed keys libcrypto fails only for want of memory; see emu/core/memory.h. */
static void must(bool succeeded)
{
    if (!succeeded)
        abort();
}

static void hmac_sha256(const uint8_t *key, const void *bytes, size_t size, uint8_t *out)
{
    uint8_t tag[WIRE_HMAC_BYTES];
    must(HMAC(EVP_sha256(), key, WIRE_HMAC_BYTES, bytes, size, tag, NULL));
    memcpy(out, tag, sizeof tag);
}

/* RFC 6979, section 3.2. */
static void derive_nonce(BIGNUM *nonce, const BIGNUM *order, const uint8_t *private_key,
                         const BIGNUM *digest)
{
    uint8_t k[SCALAR_BYTES] = {0};
    struct {
        uint8_t v[SCALAR_BYTES];
        uint8_t round;
        uint8_t key[SCALAR_BYTES];
        uint8_t digest[SCALAR_BYTES];
    } seed;
    memset(seed.v, 1, sizeof seed.v);
    memcpy(seed.key, private_key, sizeof seed.key);
    BN_bn2binpad(digest, seed.digest, sizeof seed.digest);
    for (seed.round = 0; seed.round < 2; seed.round++) {
        hmac_sha256(k, &seed, sizeof seed, k);
        hmac_sha256(k, seed.v, sizeof seed.v, seed.v);
    }

    for (seed.round = 0;;) {
        hmac_sha256(k, seed.v, sizeof seed.v, seed.v);
        must(BN_bin2bn(seed.v, sizeof seed.v, nonce));
        if (!BN_is_zero(nonce) && BN_cmp(nonce, order) < 0)
            return;
        hmac_sha256(k, &seed, sizeof seed.v + sizeof seed.round, k);
        hmac_sha256(k, seed.v, sizeof seed.v, seed.v);
    }
}

/* OpenSSL 3.0 signs only with random nonces, so this uses its arithmetic. */
static void sign(const uint8_t *private_key, const uint8_t *bytes, size_t size, uint8_t *signature)
{
    uint8_t hash[SHA256_DIGEST_LENGTH];
    SHA256(bytes, size, hash);

    EC_GROUP *curve = EC_GROUP_new_by_curve_name(NID_X9_62_prime256v1);
    EC_POINT *point = EC_POINT_new(curve);
    BN_CTX *pool = BN_CTX_new();
    must(curve && point && pool);
    const BIGNUM *order = EC_GROUP_get0_order(curve);
    BN_CTX_start(pool);
    BIGNUM *digest = BN_CTX_get(pool);
    BIGNUM *nonce = BN_CTX_get(pool);
    BIGNUM *r = BN_CTX_get(pool);
    BIGNUM *s = BN_CTX_get(pool);
    must(s && BN_bin2bn(hash, sizeof hash, digest) && BN_nnmod(digest, digest, order, pool));

    derive_nonce(nonce, order, private_key, digest);
    must(EC_POINT_mul(curve, point, nonce, NULL, NULL, pool) &&
         EC_POINT_get_affine_coordinates(curve, point, r, NULL, pool) &&
         BN_nnmod(r, r, order, pool));
    /* s = (digest + r * key) / nonce */
    must(BN_bin2bn(private_key, SCALAR_BYTES, s) && BN_mod_mul(s, s, r, order, pool) &&
         BN_mod_add(s, s, digest, order, pool) && BN_mod_inverse(nonce, nonce, order, pool) &&
         BN_mod_mul(s, s, nonce, order, pool));
    BN_bn2binpad(r, signature, SCALAR_BYTES);
    BN_bn2binpad(s, signature + SCALAR_BYTES, SCALAR_BYTES);

    BN_CTX_end(pool);
    BN_CTX_free(pool);
    EC_POINT_free(point);
    EC_GROUP_free(curve);
}

static EVP_PKEY *load_public_key(const uint8_t *coordinates)
{
    char curve[] = SN_X9_62_prime256v1;
    uint8_t point[1 + POINT_BYTES] = {POINT_CONVERSION_UNCOMPRESSED};
    memcpy(point + 1, coordinates, POINT_BYTES);
    OSSL_PARAM fields[] = {
        OSSL_PARAM_construct_utf8_string(OSSL_PKEY_PARAM_GROUP_NAME, curve, 0),
        OSSL_PARAM_construct_octet_string(OSSL_PKEY_PARAM_PUB_KEY, point, sizeof point),
        OSSL_PARAM_construct_end(),
    };
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *loader = EVP_PKEY_CTX_new_from_name(NULL, "EC", NULL);
    must(loader && EVP_PKEY_fromdata_init(loader) == 1 &&
         EVP_PKEY_fromdata(loader, &key, EVP_PKEY_PUBLIC_KEY, fields) == 1);
    EVP_PKEY_CTX_free(loader);
    return key;
}

static bool verify(const uint8_t *public_key, const uint8_t *bytes, size_t size,
                   const uint8_t *signature)
{
    ECDSA_SIG *pair = ECDSA_SIG_new();
    must(pair && ECDSA_SIG_set0(pair, BN_bin2bn(signature, SCALAR_BYTES, NULL),
                                BN_bin2bn(signature + SCALAR_BYTES, SCALAR_BYTES, NULL)));
    uint8_t *der = NULL;
    int der_size = i2d_ECDSA_SIG(pair, &der);
    EVP_PKEY *key = load_public_key(public_key);
    EVP_MD_CTX *checker = EVP_MD_CTX_new();
    must(der_size > 0 && checker &&
         EVP_DigestVerifyInit(checker, NULL, EVP_sha256(), NULL, key) == 1);

    bool valid = EVP_DigestVerify(checker, der, (size_t)der_size, bytes, size) == 1;

    EVP_MD_CTX_free(checker);
    EVP_PKEY_free(key);
    OPENSSL_free(der);
    ECDSA_SIG_free(pair);
    return valid;
}

size_t tag_bytes(enum board_id board)
{
    return board == BOARD_ACFA ? WIRE_HMAC_BYTES : WIRE_SIGNATURE_BYTES;
}

void tag_write(enum board_id board, enum party sender, uint8_t *message, size_t size)
{
    size_t covered = size - tag_bytes(board);
    if (board == BOARD_ACFA)
        hmac_sha256(hmac_key, message, covered, message + covered);
    else
        sign(private_keys[sender], message, covered, message + covered);
}

bool tag_check(enum board_id board, enum party sender, const uint8_t *message, size_t size)
{
    size_t covered = size - tag_bytes(board);
    if (board != BOARD_ACFA)
        return verify(public_keys[sender], message, covered, message + covered);

    uint8_t expected[WIRE_HMAC_BYTES];
    hmac_sha256(hmac_key, message, covered, expected);
    return CRYPTO_memcmp(expected, message + covered, sizeof expected) == 0;
}

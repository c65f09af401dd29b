/* The firmware's P-256, compiled for the host, against libcrypto and RFC 6979. */
#include <openssl/ec.h>
#include <openssl/obj_mac.h>

#include "firmware/crypto/ecdsa.h"
#include "firmware/crypto/sha256.h"
#include "tests/secure/numbers.h"
#include "tests/support/test.h"

static EC_GROUP *curve;
static BN_CTX *scratch;
static struct p256_table generator;
static struct p256_table public_key;

/* The key of the RFC's appendix A.2.5. */
static uint8_t private_key[P256_BYTES];
#define RFC_KEY "C9AFA9D845BA75166B5C215767B1D6934E50C3DB36E89B127B8A622B120F6721"

static BIGNUM *big(const struct p256_number *number)
{
    return BN_lebin2bn((const uint8_t *)number->words, P256_BYTES, BN_CTX_get(scratch));
}

static BIGNUM *big_from_bytes(const uint8_t *bytes)
{
    return BN_bin2bn(bytes, P256_BYTES, BN_CTX_get(scratch));
}

static void from_hex(uint8_t *bytes, const char *hex)
{
    assert_true(OPENSSL_hexstr2buf_ex(bytes, strlen(hex) / 2, NULL, hex, 0));
}

/* x then y of scalar * generator, by libcrypto. */
static void reference_multiple(uint8_t point[2 * P256_BYTES], const BIGNUM *scalar)
{
    uint8_t encoded[1 + 2 * P256_BYTES];
    EC_POINT *product = EC_POINT_new(curve);
    assert_true(EC_POINT_mul(curve, product, scalar, NULL, NULL, scratch));
    assert_int_equal(EC_POINT_point2oct(curve, product, POINT_CONVERSION_UNCOMPRESSED, encoded,
                                        sizeof encoded, scratch),
                     sizeof encoded);
    memcpy(point, encoded + 1, sizeof encoded - 1);
    EC_POINT_free(product);
}

static int set_up(void **state)
{
    (void)state;
    uint8_t point[2 * P256_BYTES];
    curve = EC_GROUP_new_by_curve_name(NID_X9_62_prime256v1);
    scratch = BN_CTX_new();
    BN_CTX_start(scratch);
    from_hex(private_key, RFC_KEY);
    reference_multiple(point, big_from_bytes(private_key));
    p256_table_build(&generator, p256_generator);
    p256_table_build(&public_key, point);
    return 0;
}

TEST(inverses_are_libcryptos)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        const struct p256_modulus *modulus = i % 2 ? &p256_prime : &p256_order;
        struct p256_number number = awkward_number(&seed, modulus);
        struct p256_number inverse;
        if (p256_is_zero(&number))
            continue;
        p256_invert(&inverse, &number, modulus);
        BN_CTX_start(scratch);
        BIGNUM *expected =
            BN_mod_inverse(BN_CTX_get(scratch), big(&number), big(&modulus->value), scratch);
        assert_int_equal(BN_cmp(big(&inverse), expected), 0);
        BN_CTX_end(scratch);
    }
}

static void assert_x(const struct p256_point *point, const BIGNUM *scalar)
{
    uint8_t expected[2 * P256_BYTES];
    uint8_t bytes[P256_BYTES];
    struct p256_number x;
    reference_multiple(expected, scalar);
    p256_point_x(&x, point);
    p256_to_bytes(bytes, &x);
    assert_memory_equal(bytes, expected, P256_BYTES);
}

TEST(multiples_are_libcryptos)
{
    uint64_t seed = 2;
    for (int i = 0; i < 200; i++) {
        struct p256_number scalar = awkward_number(&seed, &p256_order);
        struct p256_point point = {0};
        p256_add_multiple(&point, &generator, &scalar);
        assert_int_equal(p256_is_zero(&point.z), p256_is_zero(&scalar));
        if (!p256_is_zero(&scalar))
            assert_x(&point, big(&scalar));
    }
}

/* A scalar of 1 begins by adding -63 times the point, which meets itself or its opposite. */
TEST(a_sum_may_pass_through_a_doubling_or_infinity)
{
    const struct p256_number one = {{1}};
    struct p256_number starts[] = {{{63}}, p256_order.value, {{0}}};
    starts[1].words[0] -= 63;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        struct p256_point point = {0};
        p256_add_multiple(&point, &generator, &starts[i]);
        p256_add_multiple(&point, &generator, &one);
        BIGNUM *sum = big(&starts[i]);
        BN_add_word(sum, 1);
        assert_x(&point, sum);
    }
}

static void assert_signature(const char *message, const char *hex)
{
    uint8_t digest[P256_BYTES];
    uint8_t expected[ECDSA_SIGNATURE_BYTES];
    uint8_t signature[ECDSA_SIGNATURE_BYTES];
    sha256(message, strlen(message), digest);
    from_hex(expected, hex);
    ecdsa_sign(&generator, private_key, digest, signature);
    assert_memory_equal(signature, expected, sizeof expected);
}

TEST(signatures_are_the_rfcs)
{
    assert_signature("sample", "EFD48B2AACB6A8FD1140DD9CD45E81D69D2C877B56AAF991C34D0EA84EAF3716"
                               "F7CB1C942D657C41D436C7A1B6E29F65F3E900DBB9AFF4064DC4AB2F843ACDA8");
    assert_signature("test", "F1ABB023518351CD71D881567B1EA663ED3EFCF6C5132B354F28D3B0B7D38367"
                             "019F4113742A2B14BD25926B49C649155F267E60D3814B4C0CC84250E46F0083");
}

/* r = x of nonce * generator, and s = (digest + r * key) / nonce, in libcrypto's arithmetic. */
static void reference_sign(const uint8_t *digest, const BIGNUM *nonce, uint8_t *signature)
{
    const BIGNUM *order = EC_GROUP_get0_order(curve);
    reference_multiple(signature, nonce);
    BIGNUM *r = big_from_bytes(signature);
    BIGNUM *s = big_from_bytes(private_key);
    BN_nnmod(r, r, order, scratch);
    BN_mod_mul(s, s, r, order, scratch);
    BN_mod_add(s, s, big_from_bytes(digest), order, scratch);
    BN_mod_mul(s, s, BN_mod_inverse(BN_CTX_get(scratch), nonce, order, scratch), order, scratch);
    BN_bn2binpad(r, signature, P256_BYTES);
    BN_bn2binpad(s, signature + P256_BYTES, P256_BYTES);
}

TEST(only_an_unchanged_signature_verifies)
{
    uint64_t seed = 3;
    for (int i = 0; i < 96; i++) {
        uint8_t bytes[P256_BYTES + ECDSA_SIGNATURE_BYTES];
        uint8_t *signature = bytes + P256_BYTES;
        struct p256_number number = awkward_number(&seed, &p256_prime);
        p256_to_bytes(bytes, &number);
        ecdsa_sign(&generator, private_key, bytes, signature);
        assert_true(ecdsa_verify(&generator, &public_key, bytes, signature));
        assert_false(ecdsa_verify(&generator, &generator, bytes, signature));

        number.words[P256_WORDS - 1] = 1;
        reference_sign(bytes, big(&number), signature);
        assert_true(ecdsa_verify(&generator, &public_key, bytes, signature));
        bytes[i] ^= (uint8_t)(1 << random_below(&seed, 8));
        assert_false(ecdsa_verify(&generator, &public_key, bytes, signature));
    }
}

TEST(zero_and_the_order_are_no_signature)
{
    const uint8_t digest[P256_BYTES] = {0};
    uint8_t signature[ECDSA_SIGNATURE_BYTES] = {0};
    assert_false(ecdsa_verify(&generator, &public_key, digest, signature));
    p256_to_bytes(signature, &p256_order.value);
    p256_to_bytes(signature + P256_BYTES, &p256_order.value);
    assert_false(ecdsa_verify(&generator, &public_key, digest, signature));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inverses_are_libcryptos),
        cmocka_unit_test(multiples_are_libcryptos),
        cmocka_unit_test(a_sum_may_pass_through_a_doubling_or_infinity),
        cmocka_unit_test(signatures_are_the_rfcs),
        cmocka_unit_test(only_an_unchanged_signature_verifies),
        cmocka_unit_test(zero_and_the_order_are_no_signature),
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}

/* The firmware's cryptography and the runtime's arithmetic, on the emulated CPU. */
#include <math.h>
#include <openssl/hmac.h>
#include <openssl/sha.h>

#include "emu/core/random.h"
#include "tests/support/test.h"
#include "tests/tcb/bare.h"
#include "tests/tcb/firmware/jobs.h"

static void fill(uint64_t *random, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)random_next(random);
}

TEST(sha256_and_hmac_agree_with_libcrypto)
{
    struct bare bare;
    bare_start(&bare, "tests/tcb/firmware/crypto.c firmware/crypto/sha256.c "
                      "firmware/crypto/hmac.c firmware/crypto/sha256_compress_msp430.S");
    uint64_t random = 1;
    /* Around the ends of blocks, and around the last size whose padding fits one. */
    const uint16_t sizes[] = {0,  1,  2,   31,  54,  55,  56,  57, 63,
                              64, 65, 119, 120, 128, 129, 198, 200};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint16_t size = sizes[i];
        struct crypto_job job = {
            .key_size = (uint16_t)random_below(&random, sizeof job.key),
            .start = (uint16_t)random_below(&random, 4),
            .split = (uint16_t)random_below(&random, size + 1U),
            .size = size,
        };
        fill(&random, job.key, sizeof job.key);
        /* Blocks of zeroes, and blocks with a single other byte, take their own path. */
        if (size % 3 == 0)
            job.message[random_below(&random, 200)] = 1;
        else
            fill(&random, job.message, sizeof job.message);
        bare_run(&bare, &job, sizeof job);

        uint8_t expected[SHA256_DIGEST_LENGTH];
        SHA256(job.message + job.start, size, expected);
        assert_memory_equal(job.digest, expected, sizeof expected);
        HMAC(EVP_sha256(), job.key, job.key_size, job.message + job.start, size, expected, NULL);
        assert_memory_equal(job.tag, expected, sizeof expected);
    }
    bare_free(&bare);
}

/* Of any length, so that small values are common. Neither half of a divisor is 0 or -1. */
static uint64_t random_operand(uint64_t *random)
{
    uint64_t value = random_next(random) >> random_below(random, 64);
    value = random_below(random, 2) ? value : ~value;
    return (uint16_t)(value + 1) < 2 ? value ^ 4 : value;
}

TEST(integer_helpers_agree_with_the_host)
{
    struct bare bare;
    bare_start(&bare, "tests/tcb/firmware/arithmetic.c");
    uint64_t random = 2;
    for (unsigned trial = 0; trial < 100; trial++) {
        struct arithmetic_job job = {.one = random_operand(&random)};
        job.other = random_operand(&random);
        struct arithmetic_job expected = job;
        compute_integers(&expected);
        bare_run(&bare, &job, sizeof job);
        assert_memory_equal(job.integers, expected.integers, sizeof job.integers);
    }
    bare_free(&bare);
}

static float random_real(uint64_t *random)
{
    const float special[] = {0, -0.0F, 1, -1, INFINITY, -INFINITY, NAN, 1e-45F, 3e-39F, 3.4e38F};
    uint32_t bits = (uint32_t)random_next(random);
    float any;
    memcpy(&any, &bits, sizeof any);
    switch (random_below(random, 3)) {
    case 0: return special[random_below(random, COUNT_OF(special))];
    case 1: return ldexpf((float)(int32_t)bits, 1 - (int)random_below(random, 36));
    default: return any;
    }
}

TEST(float_helpers_agree_with_the_host)
{
    struct bare bare;
    bare_start(&bare, "-D REALS tests/tcb/firmware/arithmetic.c");
    uint64_t random = 3;
    for (unsigned trial = 0; trial < 600; trial++) {
        struct arithmetic_job job = {.one = random_operand(&random)};
        job.one_real = random_real(&random);
        job.other_real = random_real(&random);
        struct arithmetic_job expected = job;
        compute_reals(&expected);
        bare_run(&bare, &job, sizeof job);
        for (size_t i = 0; i < COUNT_OF(job.reals); i++) {
            if (isnan(expected.reals[i]))
                assert_true(isnan(job.reals[i]));
            else
                assert_memory_equal(&job.reals[i], &expected.reals[i], sizeof(float));
        }
        assert_memory_equal(job.from_reals, expected.from_reals, sizeof job.from_reals);
    }
    bare_free(&bare);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sha256_and_hmac_agree_with_libcrypto),
        cmocka_unit_test(integer_helpers_agree_with_the_host),
        cmocka_unit_test(float_helpers_agree_with_the_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Work that the host gives to firmware; see tests/tcb/bare.h. The layouts are the same on both. */
#pragma once

#include <stdint.h>

struct crypto_job {
    uint16_t key_size;
    uint16_t start; /* of the message, to vary its alignment */
    uint16_t split; /* it is fed in two parts */
    uint16_t size;
    uint8_t key[100];
    uint8_t message[300];
    uint8_t digest[32];
    uint8_t tag[32];
};

enum { RESULTS_PER_WIDTH = 8 };

struct arithmetic_job {
    uint64_t one;
    uint64_t other;
    uint64_t integers[3][RESULTS_PER_WIDTH];
    float one_real;
    float other_real;
    float reals[6];
    int32_t from_reals[6];
};

#define INTEGER_RESULTS(results, job, bits)                                                        \
    do {                                                                                           \
        uint##bits##_t left = (uint##bits##_t)(job)->one;                                          \
        uint##bits##_t right = (uint##bits##_t)(job)->other;                                       \
        unsigned shift = (unsigned)((job)->other >> 8) % (bits);                                   \
        (results)[0] = (uint##bits##_t)(1U * left * right);                                        \
        (results)[1] = left / right;                                                               \
        (results)[2] = left % right;                                                               \
        (results)[3] = (uint##bits##_t)((int##bits##_t)left / (int##bits##_t)right);               \
        (results)[4] = (uint##bits##_t)((int##bits##_t)left % (int##bits##_t)right);               \
        (results)[5] = (uint##bits##_t)(1U * left << shift);                                       \
        (results)[6] = (uint##bits##_t)(left >> shift);                                            \
        (results)[7] = (uint##bits##_t)((int##bits##_t)left >> shift);                             \
    } while (0)

/* The host and the firmware both run these, and must agree. */
static inline void compute_integers(volatile struct arithmetic_job *job)
{
    INTEGER_RESULTS(job->integers[0], job, 16);
    INTEGER_RESULTS(job->integers[1], job, 32);
    INTEGER_RESULTS(job->integers[2], job, 64);
}

static inline void compute_reals(volatile struct arithmetic_job *job)
{
    float one = job->one_real;
    float other = job->other_real;
    job->reals[0] = one + other;
    job->reals[1] = one - other;
    job->reals[2] = one * other;
    job->reals[3] = one / other;
    job->reals[4] = (float)(uint32_t)job->one;
    job->reals[5] = (float)(int32_t)job->one;
    job->from_reals[0] = one < other;
    job->from_reals[1] = one == other;
    job->from_reals[2] = __builtin_isunordered(one, other);
    if (one < 2e9F && -2e9F < one)
        job->from_reals[3] = (int32_t)one;
    if (one < 4e9F && 0 < one)
        job->from_reals[4] = (int32_t)(uint32_t)one;
}

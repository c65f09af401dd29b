/* SHA-256's compression function in portable C. Names are those of FIPS 180-4. */
#include "firmware/crypto/sha256.h"

static uint32_t rotate_right(uint32_t value, unsigned bits)
{
    return value >> bits | value << (32 - bits);
}

static void expand_schedule(uint32_t w[SHA256_ROUNDS], const uint8_t *block)
{
    for (unsigned t = 0; t < 16; t++, block += 4)
        w[t] = (uint32_t)block[0] << 24 | (uint32_t)block[1] << 16 | (uint32_t)block[2] << 8 |
               block[3];
    for (unsigned t = 16; t < SHA256_ROUNDS; t++) {
        uint32_t early = w[t - 15];
        uint32_t late = w[t - 2];
        uint32_t sigma0 = rotate_right(early, 7) ^ rotate_right(early, 18) ^ early >> 3;
        uint32_t sigma1 = rotate_right(late, 17) ^ rotate_right(late, 19) ^ late >> 10;
        w[t] = w[t - 16] + sigma0 + w[t - 7] + sigma1;
    }
}

void sha256_compress(uint32_t state[SHA256_STATE_WORDS], const uint8_t block[SHA256_BLOCK_BYTES])
{
    uint32_t w[SHA256_ROUNDS];
    expand_schedule(w, block);

    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
#pragma GCC unroll 8
    for (unsigned t = 0; t < SHA256_ROUNDS; t++) {
        uint32_t sum0 = rotate_right(a, 2) ^ rotate_right(a, 13) ^ rotate_right(a, 22);
        uint32_t sum1 = rotate_right(e, 6) ^ rotate_right(e, 11) ^ rotate_right(e, 25);
        uint32_t choice = g ^ (e & (f ^ g));
        uint32_t majority = b ^ ((a ^ b) & (b ^ c));
        uint32_t t1 = h + sum1 + choice + sha256_round_constants[t] + w[t];
        h = g;
        g = f;
        f = e;
        e = d + t1;
        d = c;
        c = b;
        b = a;
        a = t1 + sum0 + majority;
    }

    const uint32_t worked[SHA256_STATE_WORDS] = {a, b, c, d, e, f, g, h};
    for (unsigned i = 0; i < SHA256_STATE_WORDS; i++)
        state[i] += worked[i];
}

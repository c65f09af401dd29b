#include "firmware/crypto/sha256.h"

enum { LENGTH_BYTES = 8, PADDING_MARK = 0x80 };

/* The fractions of the cube roots of the first 64 primes. */
const uint32_t sha256_round_constants[SHA256_ROUNDS] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
};

/* The fractions of the square roots of the first 8. */
static const uint32_t initial_state[SHA256_STATE_WORDS] = {
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
};

static void store_be32(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)(value >> 24);
    bytes[1] = (uint8_t)(value >> 16);
    bytes[2] = (uint8_t)(value >> 8);
    bytes[3] = (uint8_t)value;
}

void sha256_init(struct sha256 *hash)
{
    __builtin_memcpy(hash->state, initial_state, sizeof initial_state);
    hash->total_bytes = 0;
}

void sha256_update(struct sha256 *hash, const void *bytes, size_t size)
{
    const uint8_t *next = bytes;
    size_t held = hash->total_bytes % SHA256_BLOCK_BYTES;
    hash->total_bytes += (uint32_t)size;

    while (size > 0) {
        size_t room = SHA256_BLOCK_BYTES - held;
        size_t taken = size < room ? size : room;
        if (taken == SHA256_BLOCK_BYTES) {
            sha256_compress(hash->state, next);
        } else {
            __builtin_memcpy(hash->block + held, next, taken);
            if (taken == room)
                sha256_compress(hash->state, hash->block);
        }
        held = 0;
        next += taken;
        size -= taken;
    }
}

void sha256_final(struct sha256 *hash, uint8_t digest[SHA256_DIGEST_BYTES])
{
    size_t held = hash->total_bytes % SHA256_BLOCK_BYTES;
    hash->block[held++] = PADDING_MARK;
    __builtin_memset(hash->block + held, 0, SHA256_BLOCK_BYTES - held);
    if (held > SHA256_BLOCK_BYTES - LENGTH_BYTES) {
        sha256_compress(hash->state, hash->block);
        __builtin_memset(hash->block, 0, SHA256_BLOCK_BYTES);
    }
    store_be32(hash->block + SHA256_BLOCK_BYTES - sizeof(uint32_t), hash->total_bytes << 3);
    sha256_compress(hash->state, hash->block);

    for (size_t i = 0; i < SHA256_STATE_WORDS; i++)
        store_be32(digest + i * sizeof(uint32_t), hash->state[i]);
}

void sha256(const void *bytes, size_t size, uint8_t digest[SHA256_DIGEST_BYTES])
{
    struct sha256 hash;
    sha256_init(&hash);
    sha256_update(&hash, bytes, size);
    sha256_final(&hash, digest);
}

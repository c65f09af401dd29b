/* SHA-256 (FIPS 180-4) for the devices. It needs memcpy and memset, and nothing else.
 *
 * Link sha256.c with one compression function: the portable sha256_compress.c, or
 * sha256_compress_msp430.S. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { SHA256_BLOCK_BYTES = 64, SHA256_DIGEST_BYTES = 32, SHA256_STATE_WORDS = 8 };
enum { SHA256_ROUNDS = 64 };

struct sha256 {
    uint32_t state[SHA256_STATE_WORDS];
    uint32_t total_bytes; /* a message is shorter than 512 MB */
    uint8_t block[SHA256_BLOCK_BYTES];
};

void sha256_init(struct sha256 *hash);
void sha256_update(struct sha256 *hash, const void *bytes, size_t size);
void sha256_final(struct sha256 *hash, uint8_t digest[SHA256_DIGEST_BYTES]);

/* All three at once. */
void sha256(const void *bytes, size_t size, uint8_t digest[SHA256_DIGEST_BYTES]);

extern const uint32_t sha256_round_constants[SHA256_ROUNDS];

/* The block need not be aligned. */
void sha256_compress(uint32_t state[SHA256_STATE_WORDS], const uint8_t block[SHA256_BLOCK_BYTES]);

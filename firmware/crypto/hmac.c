#include "firmware/crypto/hmac.h"

enum { INNER_PAD = 0x36, OUTER_PAD = 0x5c };

static void start_hash(struct sha256 *hash, const uint8_t *key, size_t key_size, uint8_t pad)
{
    uint8_t block[SHA256_BLOCK_BYTES];
    __builtin_memset(block, pad, sizeof block);
    for (size_t i = 0; i < key_size; i++)
        block[i] ^= key[i];
    sha256_init(hash);
    sha256_update(hash, block, sizeof block);
}

void hmac_init(struct hmac *hmac, const void *key, size_t key_size)
{
    uint8_t short_key[SHA256_DIGEST_BYTES];
    if (key_size > SHA256_BLOCK_BYTES) {
        sha256(key, key_size, short_key);
        key = short_key;
        key_size = sizeof short_key;
    }
    start_hash(&hmac->inner, key, key_size, INNER_PAD);
    start_hash(&hmac->outer, key, key_size, OUTER_PAD);
}

void hmac_update(struct hmac *hmac, const void *bytes, size_t size)
{
    sha256_update(&hmac->inner, bytes, size);
}

void hmac_final(struct hmac *hmac, uint8_t tag[SHA256_DIGEST_BYTES])
{
    uint8_t inner_digest[SHA256_DIGEST_BYTES];
    sha256_final(&hmac->inner, inner_digest);
    sha256_update(&hmac->outer, inner_digest, sizeof inner_digest);
    sha256_final(&hmac->outer, tag);
}

bool hmac_equal(const uint8_t one[SHA256_DIGEST_BYTES], const uint8_t other[SHA256_DIGEST_BYTES])
{
    volatile uint8_t difference = 0;
    for (size_t i = 0; i < SHA256_DIGEST_BYTES; i++)
        difference = (uint8_t)(difference | (one[i] ^ other[i]));
    return difference == 0;
}

/* HMAC-SHA256 (RFC 2104) for the devices. The struct and the stack hold secrets afterwards. */
#pragma once

#include <stdbool.h>

#include "firmware/crypto/sha256.h"

struct hmac {
    struct sha256 inner;
    struct sha256 outer;
};

void hmac_init(struct hmac *hmac, const void *key, size_t key_size);
void hmac_update(struct hmac *hmac, const void *bytes, size_t size);
void hmac_final(struct hmac *hmac, uint8_t tag[SHA256_DIGEST_BYTES]);

/* Takes the same time wherever the tags differ. */
bool hmac_equal(const uint8_t one[SHA256_DIGEST_BYTES], const uint8_t other[SHA256_DIGEST_BYTES]);

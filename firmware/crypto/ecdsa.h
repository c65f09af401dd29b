/* ECDSA on P-256 for SHA-256 digests, with the deterministic nonces of RFC 6979. Keys are
 * big-endian, and so is a signature: r, then s. The stack holds secrets afterwards. */
#pragma once

#include "firmware/crypto/p256.h"

enum { ECDSA_SIGNATURE_BYTES = 2 * P256_BYTES };

void ecdsa_sign(const struct p256_table *generator, const uint8_t private_key[P256_BYTES],
                const uint8_t digest[P256_BYTES], uint8_t signature[ECDSA_SIGNATURE_BYTES]);

bool ecdsa_verify(const struct p256_table *generator, const struct p256_table *public_key,
                  const uint8_t digest[P256_BYTES], const uint8_t signature[ECDSA_SIGNATURE_BYTES]);

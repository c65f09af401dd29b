/* The device's key, and the tables that tools/make_tables.c works out for the two fixed points. */
#pragma once

#include "firmware/crypto/p256.h"

extern const uint8_t device_private_key[P256_BYTES];
extern const struct p256_table generator_table;
extern const struct p256_table verifier_key_table;

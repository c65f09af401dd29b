#include "firmware/secure/keys.h"

#include "firmware/protocol/demo_keys.h"

const uint8_t device_private_key[P256_BYTES] = DEMO_DEVICE_PRIVATE_KEY;

/* What the TCB remembers from one entry to the next, and over resets. All zeroes at power-on. */
#pragma once

#include "firmware/protocol/protocol.h"

struct session {
    uint32_t number;
    uint32_t attempt;
    struct wire_settings settings;
    uint8_t challenge[WIRE_CHALLENGE_BYTES];
    uint8_t subpaths_digest[WIRE_DIGEST_BYTES];
    uint16_t is_halted;
};

void session_load(struct session *session);
void session_store(const struct session *session);

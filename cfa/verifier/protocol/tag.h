/* The tags that end messages: HMAC-SHA256 on acfa and ECDSA P-256 on stm32l552, under the
 * demonstration keys. Signatures have RFC 6979 nonces, so a run repeats exactly. */
#pragma once

#include <stddef.h>

#include "emu/core/board_id.h"
#include "firmware/protocol/protocol.h"

enum party { PARTY_DEVICE, PARTY_VERIFIER };

size_t tag_bytes(enum board_id board);

/* `size` is that of the whole message, whose last bytes are the tag. */
void tag_write(enum board_id board, enum party sender, uint8_t *message, size_t size);
bool tag_check(enum board_id board, enum party sender, const uint8_t *message, size_t size);

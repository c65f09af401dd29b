/* What the verifier expects of the device's program memory, from the image it was given. */
#pragma once

#include "emu/image/image.h"
#include "firmware/protocol/protocol.h"

/* Sets region_start and region_end. */
bool program_find_region(const struct image *image, enum board_id board,
                         struct wire_settings *settings, struct error *error);

void program_digest(const struct image *image, enum board_id board,
                    uint8_t digest[WIRE_DIGEST_BYTES]);

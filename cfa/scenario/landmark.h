/* The places that a scenario names with @, so that one line serves both boards. */
#pragma once

#include "emu/image/image.h"

bool landmark_find(enum board_id board, const struct image *image, const char *name,
                   uint32_t *value, struct error *error);

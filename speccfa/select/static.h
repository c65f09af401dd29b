/* The paper's policy for a verifier that has no log yet: sub-paths from the binary alone. */
#pragma once

#include "emu/image/image.h"
#include "speccfa/select/select.h"

/* Any first few of the sub-paths are the choice for that count. */
bool select_static(const struct selection *selection, const struct image *image,
                   enum board_id board, struct subpaths *subpaths, struct error *error);

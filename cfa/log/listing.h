/* Log entries for a reader: one a line, each with what it means in the firmware's own terms. They
 * are numbered from 1, as in a rejection. */
#pragma once

#include <stdio.h>

#include "cfa/log/cflog.h"
#include "emu/image/source_lines.h"
#include "speccfa/subpaths.h"

struct listing {
    enum board_id board;
    const struct source_lines *lines;
    const struct subpaths *subpaths;
    FILE *stream;
};

/* An entry that cannot be expanded is listed with the reason. */
void listing_print_slice(const struct listing *listing, struct slice slice);
void listing_print_subpath(const struct listing *listing, size_t index);

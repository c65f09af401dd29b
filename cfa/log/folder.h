/* The .cflog files of a folder, in numeric order. */
#pragma once

#include <stdint.h>

#include "emu/core/memory.h"

#define SLICE_UNNUMBERED UINT64_MAX

struct slice_file {
    char *name;
    uint64_t number;
};

struct slice_files {
    ARRAY(struct slice_file) list;
};

/* Free the list either way. */
bool slice_files_list(struct slice_files *files, const char *folder, struct error *error);
/* They must be numbered 0, 1, 2, ... with none missing, doubled or stray. */
bool slice_files_check(const struct slice_files *files, const char *folder, struct error *error);
void slice_files_free(struct slice_files *files);

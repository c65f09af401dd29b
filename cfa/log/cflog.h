/* A whole log in memory, and reading one from a folder of 0.cflog, 1.cflog, ... */
#pragma once

#include "emu/core/board_id.h"
#include "emu/core/memory.h"
#include "emu/core/text.h"

enum { CFLOG_MAX_ENTRIES = 64 << 20, CFLOG_MAX_SLICES = 2 << 20 };

struct slice {
    const uint32_t *entries;
    size_t count;
};

/* All zeroes is the empty log. */
struct cflog {
    enum board_id board;
    ARRAY(uint32_t) entries;
    ARRAY(size_t) slices; /* where each ends in `entries` */
};

void cflog_add_slice(struct cflog *log, const uint32_t *entries, size_t count);
struct slice cflog_slice(const struct cflog *log, size_t index);
void cflog_free(struct cflog *log);

/* Reads a folder, or one file as a single slice, and recognises the board. A missing or stray
 * slice is an error. Free the log either way. */
bool cflog_load(struct cflog *log, const char *path, struct error *error);
/* Adds the slice in one file's text. */
bool cflog_parse_slice(struct cflog *log, struct text *text, struct error *error);

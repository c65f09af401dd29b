/* Made-up recordings and sub-paths. Each transfer is written as one letter. */
#pragma once

#include "cfa/log/compress.h"

uint32_t transfer_of(enum board_id board, char letter);
struct recording recording_of(enum board_id board, const char *letters);
void recording_append(struct recording *recording, const char *letters, unsigned times);

/* A few loops and phrases from a small alphabet, in random order. */
struct recording random_recording(enum board_id board, size_t length, uint64_t *random);

/* The sub-paths as letters, with a space between them. */
const char *spell(enum board_id board, const struct subpaths *subpaths);

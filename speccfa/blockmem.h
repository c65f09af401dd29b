/* BlockMem, where the TCB stores sub-paths for the detectors: per sub-path a word id << 8 | length,
 * then a source word and a destination word per entry. */
#pragma once

#include "speccfa/subpaths.h"

enum {
    BLOCKMEM_START = 0x0400,
    BLOCKMEM_BYTES = 1024,
    BLOCKMEM_BYTES_ON_FPGA = 512, /* the RTL decodes the whole window but stores only this much */
};

/* The sub-paths must fit. They get the IDs 1, 2, ... */
void blockmem_encode(uint8_t bytes[BLOCKMEM_BYTES], const struct subpaths *subpaths);

/* What the first `detectors` detectors find there, whoever wrote it. */
void blockmem_decode(const uint8_t bytes[BLOCKMEM_BYTES], uint32_t detectors,
                     struct subpaths *subpaths, uint8_t ids[SUBPATHS_MAX]);

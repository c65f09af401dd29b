/* The files that the build embeds in the program, so that it needs no installed data:
 *
 *     acfa/tcb.elf  stm32l552/secure.elf   trusted firmware
 *     BOARD/apps/NAME.elf                  applications
 *     BOARD/subpaths/NAME.txt              their sub-paths
 *     sdk/...  BOARD/sdk/...               what `cfasim build` compiles and links with
 *     source/firmware/...                  the source text of all these
 *
 * firmware/bundle.cmake adds them. A program that calls these functions links the CMake target
 * `bundle`, which is apart from libcfasim so that the firmware build can use the library. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

struct bundle_file {
    const char *name;
    const uint8_t *bytes; /* with a zero byte after the end */
    size_t size;
};

/* NULL if there is none. */
const struct bundle_file *bundle_find(const char *name_format, ...) PRINTF_LIKE(1, 2);

/* The files whose names start with `prefix`, in order of name:
 *
 *     for (const struct bundle_file *file = NULL; (file = bundle_next(prefix, file));) */
const struct bundle_file *bundle_next(const char *prefix, const struct bundle_file *previous);

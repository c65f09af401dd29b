/* Adds the Secure world's gateway calls to Cortex-M33 assembly in GNU syntax, as gcc writes it.
 * docs/secure-world.md describes the patterns that come out. */
#pragma once

#include "emu/core/text.h"

enum { INSTRUMENT_MAX_BYTES = 32 << 20 };

/* Returns the instrumented assembly, which the caller frees, or NULL with the line and cause of
 * the first thing that cannot be instrumented. */
char *instrument_text(struct text *source, struct error *error);

/* The output file appears only on success. "-" is standard output. */
bool instrument_file(const char *source_path, const char *output_path, struct error *error);

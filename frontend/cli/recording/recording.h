/* All that is needed to repeat a run, and enough of how it ended to tell whether it was repeated.
 * docs/attacks.md has the file's format. */
#pragma once

#include <stdio.h>

#include "cfa/scenario/scenario.h"
#include "cfa/session/session.h"

enum { RECORDING_DIGEST_BYTES = 32 };

struct recorded_end {
    bool was_interrupted;
    uint64_t cycles;
    uint64_t instructions;
    uint64_t slices;
    /* SHA-256 of every slice, message and violation, and of the registers at the end. */
    char digest[2 * RECORDING_DIGEST_BYTES + 1];
};

struct run_recording {
    struct run_spec *spec;
    struct scenario *scenario; /* or NULL; its settings are in the spec already */
    ARRAY(struct timed_byte) outside_input;
    struct recorded_end end;
};

void run_recording_write(const struct run_recording *recording, FILE *stream);
/* The caller frees the recording either way. */
bool run_recording_read(struct run_recording *recording, const char *path, struct error *error);
void run_recording_free(struct run_recording *recording);

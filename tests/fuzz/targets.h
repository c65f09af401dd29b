/* What the fuzzers feed, one target for each reader of outside input. libFuzzer drives them under
 * `make fuzz`, and test_corpus.c replays corpus/NAME in every test run. A target aborts if a
 * promise is broken. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "cfa/session/session.h"

typedef void fuzz_function(const uint8_t *data, size_t size);

struct fuzz_target {
    const char *name;
    fuzz_function *feed;
};

/* Ends in a NULL name. */
extern const struct fuzz_target fuzz_targets[];

/* files.c */
fuzz_function fuzz_image, fuzz_subpaths, fuzz_log, fuzz_stimulus, fuzz_scenario, fuzz_recording,
    fuzz_assembly, fuzz_arguments;
/* links.c */
fuzz_function fuzz_reports, fuzz_gdb;
/* cpus.c */
fuzz_function fuzz_msp430, fuzz_armv8m;

void fuzz_insist(bool holds, const char *promise);
/* The bundled syringe pump with four sub-paths, made once for each board. */
const struct session *fuzz_example(enum board_id board);
/* For targets that serve both boards. */
enum board_id fuzz_board(size_t size);

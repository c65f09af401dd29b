/* The flags that say what to run, for every command that starts a session. */
#pragma once

#include "cfa/session/spec.h"
#include "frontend/cli/command.h"

/* A number flag that was not given. */
#define FLAG_UNSET UINT64_MAX

struct run_flags {
    const char *application;
    const char *level;
    const char *sensor;
    enum board_id board;
    const char *subpaths;
    uint64_t first;
    uint64_t slice_bytes;
    uint64_t detectors;
    unsigned repeat_rule;
    unsigned protocol;
    struct word_list stimuli;
    struct word_list assignments;
    struct word_list disabled_rules;
    struct word_list loop_bounds;
    uint64_t deadline_cycles;
    uint64_t max_cycles;
    uint64_t seed;
    bool live_world;
    bool mend_errata;
    bool lockstep;
};

#define RUN_FLAGS_DEFAULTS                                                                         \
    {                                                                                              \
        .first = FLAG_UNSET, .slice_bytes = FLAG_UNSET, .detectors = FLAG_UNSET,                   \
        .deadline_cycles = FLAG_UNSET, .max_cycles = FLAG_UNSET, .seed = FLAG_UNSET                \
    }

extern const struct flag run_flag_table[];

/* Adds the images and whichever flags were given to a spec, new or not, and completes it. */
bool run_flags_apply(const struct run_flags *flags, const struct word_list *images,
                     struct run_spec *spec, struct error *error);

/* The same run without sub-paths, made a little at a time beside the one that is shown. Inputs
 * that the user changes are changed in it too, at the same time of the outside world. */
#pragma once

#include "cfa/session/session.h"

struct input_change {
    uint64_t world_time;
    size_t index;
    int32_t value;
};

enum baseline_state { BASELINE_NONE, BASELINE_RUNNING, BASELINE_MEASURED };

/* All zeroes is no baseline. */
struct baseline {
    enum baseline_state state;
    uint64_t log_bytes;
    double seconds;

    struct run_spec *spec;
    struct session *session;
    ARRAY(struct input_change) changes;
    size_t changes_made;
};

void baseline_start(struct baseline *baseline, const struct run_spec *spec);
void baseline_free(struct baseline *baseline);

/* Drops the later changes, and starts the run again. */
void baseline_change_input(struct baseline *baseline, struct input_change change);
/* While it is running. One that does not finish is no baseline. */
void baseline_advance(struct baseline *baseline, uint64_t cycles);

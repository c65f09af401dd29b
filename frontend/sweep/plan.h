/* Turns what the user typed into a sweep that is ready to run. */
#pragma once

#include "frontend/cli/run_flags.h"
#include "frontend/sweep/sweep.h"

struct sweep_request {
    /* A word of these may be several, with commas between. An empty list means all, or the usual.
     */
    struct word_list applications;
    struct word_list boards;
    struct word_list policies;
    struct word_list slice_sizes;

    uint64_t learn;  /* further seeded inputs to learn from */
    uint64_t unseen; /* seeded inputs to score on, or FLAG_UNSET */
    struct word_list unseen_stimuli;
    struct run_flags run; /* for every run, but for its application, board and slice size */
};

/* Each of `images` is one program; commas join the files of a program that has several. The
 * sweep's selection must be set. Free the sweep either way. */
bool sweep_plan(struct sweep *sweep, const struct sweep_request *request,
                const struct word_list *images, struct error *error);

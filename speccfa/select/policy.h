/* What the policies share. */
#pragma once

#include "speccfa/select/repeats.h"
#include "speccfa/select/select.h"

/* A checked selection, with its defaults filled in. */
struct problem {
    struct selection selection;
    enum board_id board;
    const struct recording *recordings;
    size_t recording_count;
    size_t transfers; /* in all of them */
};

/* Sub-paths as spans of the recordings. */
struct choice {
    uint32_t count;
    struct span paths[SUBPATHS_MAX];
};

uint32_t choice_bytes(const struct choice *choice);
/* Whether BlockMem has room for one more of that length. The count is not considered. */
bool choice_has_room(const struct choice *choice, const struct selection *selection, size_t length);
bool choice_overlaps(const struct choice *choice, struct span span);
void choice_remove(struct choice *choice, uint32_t index);
void choice_to_subpaths(const struct choice *choice, struct subpaths *subpaths);

/* Whether the board's detectors see this transfer, and it can occur more than once. */
bool can_speculate_on(enum board_id board, uint32_t transfer);
/* Adds the parts of `span` that detectors see. */
void add_visible_parts(struct spans *spans, enum board_id board, struct span span);

void choose_top(const struct problem *problem, struct choice *choice);
void choose_minimize(const struct problem *problem, struct choice *choice);
void choose_best(const struct problem *problem, struct choice *choice);

/* The slices that have left the device so far: as reports if there is a verifier, or else as a
 * probe read them. It is rewound with the session. */
#pragma once

#include "cfa/session/session.h"

struct delivery {
    enum report_cause cause; /* of a report */
    bool accepted;
    size_t first_entry;
    size_t entry_count;
    uint64_t expanded_count;
};

struct inbox {
    struct observer observer;
    const struct run_spec *spec;
    /* A run of millions of slices keeps only its first ones, but the totals count them all. */
    ARRAY(struct delivery) deliveries;
    ARRAY(uint32_t) entries;
    struct {
        uint64_t deliveries;
        uint64_t entries;
        uint64_t entries_saved;
        struct violation last_violation;
    } total;
};

/* How many entries a slice would take without speculation. */
uint64_t expanded_count(enum board_id board, const struct report *report);

/* All zeroes may be freed. */
void inbox_start(struct inbox *inbox, struct session *session);
void inbox_free(struct inbox *inbox);

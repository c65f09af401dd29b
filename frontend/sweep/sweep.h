/* Runs programs with every combination of slice size, policy and number of sub-paths. The figures
 * do not depend on how many threads do the work. */
#pragma once

#include "frontend/sweep/measurement.h"
#include "speccfa/select/select.h"

enum { SWEEP_MAX_SLICE_SIZES = 16, POLICY_COUNT = POLICY_BEST + 1 };

/* A program with one set of inputs, and its run without sub-paths. */
struct input {
    struct run_spec *spec;
    uint64_t seed;  /* unless 0, it varies the sensor's inputs */
    bool is_unseen; /* no policy learns from it */
    struct measurement measurement;
};

/* A program on a board. */
struct subject {
    char *name;
    enum board_id board;
    /* The first is the one that is measured. Those to learn from come before the unseen ones. */
    ARRAY(struct input) inputs;
    struct recording *recordings; /* by input */
};

struct row {
    const struct subject *subject;
    uint32_t slice_bytes;
    enum policy policy; /* of no meaning in a baseline */
    uint32_t count;     /* how many sub-paths the policy was allowed; 0 in a baseline */

    struct subpaths *choice; /* NULL if the policy failed */
    uint32_t subpaths;       /* how many it took */
    uint32_t blockmem_bytes;
    char *subpath_text; /* as a sub-path file, or NULL */
    struct measurement measurement;

    /* The logs of the unseen inputs together, as `compress` works them out. */
    uint64_t unseen_log_bytes;
    uint32_t unseen_losses; /* how many of them would lose evidence */
};

/* The caller fills in all but the rows. */
struct sweep {
    ARRAY(struct subject) subjects;
    uint32_t slice_sizes[SWEEP_MAX_SLICE_SIZES];
    size_t slice_size_count;
    bool policies[POLICY_COUNT];
    struct selection selection; /* its count is the highest; policy and rules are not used */
    unsigned threads;           /* 0 for one on each core */

    ARRAY(struct row) rows;
};

/* False if a run without sub-paths went wrong, and then *status says how. What goes wrong with
 * sub-paths is a result, and stands in its row. */
bool sweep_run(struct sweep *sweep, enum run_status *status, struct error *error);
void sweep_free(struct sweep *sweep);

/* With a count of 0 it is the baseline, whatever the policy. */
const struct row *sweep_find(const struct sweep *sweep, const struct subject *subject,
                             uint32_t slice_bytes, enum policy policy, uint32_t count);

/* The policy that stands for the sweep where only one is shown: `best` if it took part. */
enum policy sweep_leading_policy(const struct sweep *sweep);

size_t subject_unseen_inputs(const struct subject *subject);
/* How many rows have a status other than OK. */
size_t sweep_failures(const struct sweep *sweep);

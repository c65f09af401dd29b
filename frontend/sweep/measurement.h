/* One whole run, reduced to the figures that the paper's evaluation is made of. */
#pragma once

#include "cfa/log/compress.h"
#include "cfa/session/spec.h"

enum phase {
    PHASE_APPLICATION,    /* outside trusted code */
    PHASE_LOGGING,        /* in the gateways; hardware logs at no cost */
    PHASE_AUTHENTICATION, /* the rest of trusted code: hashes, tags and signatures */
    PHASE_TRANSMISSION,   /* reports and requests on the serial link */
    PHASE_COUNT,
};

extern const char *const phase_names[PHASE_COUNT];

enum run_status {
    STATUS_OK,
    STATUS_NOT_RUN,
    STATUS_UNFINISHED,
    STATUS_LOST_EVIDENCE,
    STATUS_REJECTED,
    STATUS_OTHER_PATH, /* its log is sound, but does not expand to the baseline */
};

extern const char *const run_status_names[];

struct measurement {
    enum run_status status;
    struct error problem; /* unless the status is OK */
    uint64_t log_bytes;
    uint64_t slices;
    uint64_t instructions;
    double seconds; /* simulated, from power-on */
    double phase_seconds[PHASE_COUNT];
    uint64_t gateway_calls;
};

/* Runs without sub-paths, and fills in the recording, which the caller frees either way. A seed
 * other than 0 varies the sensor's inputs. */
void measure_baseline(const struct run_spec *spec, uint64_t input_seed,
                      struct measurement *measurement, struct recording *recording);

/* Runs with the spec's sub-paths, and checks the log against the baseline. */
void measure_speculation(const struct run_spec *spec, const struct recording *baseline,
                         struct measurement *measurement);

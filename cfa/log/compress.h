/* Applies sub-paths to recorded transfers, without firmware, through the very logger that a run
 * uses on that board.
 *
 *     recording_from_log(&recording, &baseline, &error);
 *     compress_apply(&recording, &subpaths, &rules, &log);
 *     if (!compress_check(&recording, &subpaths, &log, &error)) ... evidence was lost ...
 */
#pragma once

#include "cfa/log/cflog.h"
#include "speccfa/repeat_rule.h"
#include "speccfa/subpaths.h"

/* The transfers of one run, without slices or the TCB's own records. On stm32l552 the last return
 * to the Secure world is one of them, since a sub-path may end in it. */
struct recording {
    enum board_id board;
    ARRAY(uint32_t) transfers;
};

/* The log must be a baseline: one without sub-path IDs. Free the recording either way. */
bool recording_from_log(struct recording *recording, const struct cflog *log, struct error *error);
bool recording_load(struct recording *recording, const char *path, struct error *error);
void recording_free(struct recording *recording);

struct log_rules {
    uint32_t slice_bytes;
    enum repeat_rule repeat_rule; /* acfa */
    bool mend_errata;             /* acfa */
};

bool log_rules_check(const struct log_rules *rules, enum board_id board, struct error *error);

/* Replaces the content of `log`, whose memory it reuses. The rules must have passed their check,
 * and the sub-paths must fit the board. */
void compress_apply(const struct recording *recording, const struct subpaths *subpaths,
                    const struct log_rules *rules, struct cflog *log);

/* The audit: whether `log` expands to the recording. If not, the error says where and why. */
bool compress_check(const struct recording *recording, const struct subpaths *subpaths,
                    const struct cflog *log, struct error *error);

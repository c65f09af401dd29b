/* Whether a log stands for the transfers that really ran. The board reports each transfer, and
 * each slice must then expand to exactly those that ran since the slice before. If they are too
 * many to keep, both sides are reduced to a digest, so the audit's memory is fixed. */
#pragma once

#include "cfa/log/digest.h"
#include "speccfa/subpaths.h"

enum { AUDIT_KEPT_TRANSFERS = 2048 };

/* Transfers since a slice: a digest of the earlier ones, and how many more are in `kept`. */
struct audit_tally {
    struct digest earlier;
    size_t kept_count;
};

struct audit {
    struct audit_tally ran;
    struct audit_tally delivered; /* what the last slice was held against */
    uint64_t transfers;
    uint64_t slices;
    uint64_t faulty_slices;
    const char *suspect; /* why the slice being filled may be wrong, or NULL */
    char first_fault[320];
    uint32_t kept[AUDIT_KEPT_TRANSFERS];
};

/* At most AUDIT_KEPT_TRANSFERS at a time. */
void audit_transfers(struct audit *audit, const uint32_t *entries, size_t count);

static inline void audit_transfer(struct audit *audit, uint32_t entry)
{
    if (audit->ran.kept_count < AUDIT_KEPT_TRANSFERS)
        audit->kept[audit->ran.kept_count++] = entry;
    else
        audit_transfers(audit, &entry, 1);
}

/* How many transfers are in no slice yet. */
static inline uint64_t audit_undelivered(const struct audit *audit)
{
    return audit->ran.earlier.length + audit->ran.kept_count;
}

/* `subpaths` are those that the slice's reader would expand it with. */
void audit_slice(struct audit *audit, enum board_id board, const struct subpaths *subpaths,
                 const uint32_t *entries, size_t count);

/* The last slice will come again, with whatever runs from now on added to it. */
void audit_reopen_slice(struct audit *audit);

/* At the end of a run: transfers that no slice delivered are a fault too. */
void audit_finish(struct audit *audit);

static inline bool audit_is_complete(const struct audit *audit)
{
    return audit->faulty_slices == 0;
}

/* Transfers that are in no slice yet count against a run that is paused or was cut short. */
static inline bool audit_covers_all(const struct audit *audit)
{
    return audit_is_complete(audit) && !audit_undelivered(audit);
}

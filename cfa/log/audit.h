/* Whether a log stands for the transfers that really ran. The board reports each transfer, and
 * each slice must then expand to exactly those that ran since the slice before. Both sides are
 * reduced to a digest, so the audit needs no memory however much a slice stands for. */
#pragma once

#include "cfa/log/digest.h"
#include "speccfa/subpaths.h"

struct audit {
    struct digest ran; /* since the last slice */
    uint64_t transfers;
    uint64_t slices;
    uint64_t faulty_slices;
    const char *suspect; /* why the slice being filled may be wrong, or NULL */
    char first_fault[320];
};

static inline void audit_transfer(struct audit *audit, uint32_t entry)
{
    digest_add(&audit->ran, entry);
}

/* `subpaths` are those that the slice's reader would expand it with. */
void audit_slice(struct audit *audit, enum board_id board, const struct subpaths *subpaths,
                 const uint32_t *entries, size_t count);

/* At the end of a run: transfers that no slice delivered are a fault too. */
void audit_finish(struct audit *audit);

static inline bool audit_is_complete(const struct audit *audit)
{
    return audit->faulty_slices == 0;
}

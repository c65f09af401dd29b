#include "cfa/log/audit.h"

#include <inttypes.h>
#include <stdio.h>

#include "speccfa/expand.h"

static void note_fault(struct audit *audit, const char *finding)
{
    if (audit->faulty_slices++ == 0)
        snprintf(audit->first_fault, sizeof audit->first_fault, "slice %" PRIu64 ": %.140s%s%.140s",
                 audit->slices, finding, audit->suspect ? "; " : "",
                 audit->suspect ? audit->suspect : "");
}

static void start_next_slice(struct audit *audit)
{
    audit->transfers += audit->ran.length;
    audit->ran = (struct digest){0};
    audit->suspect = NULL;
}

void audit_slice(struct audit *audit, enum board_id board, const struct subpaths *subpaths,
                 const uint32_t *entries, size_t count)
{
    struct error finding;
    struct digest logged = {0};
    struct expander expander = expander_start(board, subpaths, entries, count);
    for (struct stretch stretch; expander_next(&expander, &stretch, &finding);)
        if (stretch.kind != STRETCH_RECORD)
            digest_add_repeated(&logged, stretch.entries, stretch.length, stretch.times);

    if (expander.failed) {
        note_fault(audit, finding.message);
    } else if (logged.length != audit->ran.length) {
        error_format(&finding, "it stands for %" PRIu64 " transfers, but %" PRIu64 " ran",
                     logged.length, audit->ran.length);
        note_fault(audit, finding.message);
    } else if (!digest_equal(logged, audit->ran)) {
        note_fault(audit, "it stands for other transfers than those that ran");
    }
    start_next_slice(audit);
    audit->slices++;
}

void audit_finish(struct audit *audit)
{
    if (audit->ran.length) {
        struct error finding;
        error_format(&finding, "never delivered, so the last %" PRIu64 " transfers are in no slice",
                     audit->ran.length);
        note_fault(audit, finding.message);
    }
    start_next_slice(audit);
}

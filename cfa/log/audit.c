#include "cfa/log/audit.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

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
    audit->transfers += audit_undelivered(audit);
    audit->delivered = audit->ran;
    audit->ran = (struct audit_tally){0};
    audit->suspect = NULL;
}

void audit_transfers(struct audit *audit, const uint32_t *entries, size_t count)
{
    struct audit_tally *ran = &audit->ran;
    if (ran->kept_count + count > AUDIT_KEPT_TRANSFERS) {
        digest_add_all(&ran->earlier, audit->kept, ran->kept_count);
        ran->kept_count = 0;
    }
    memcpy(audit->kept + ran->kept_count, entries, count * sizeof *entries);
    ran->kept_count += count;
}

static void compare_digests(struct audit *audit, struct expander *expander)
{
    struct error finding;
    struct digest logged = {0};
    for (struct stretch stretch; expander_next(expander, &stretch, &finding);)
        if (stretch.kind != STRETCH_RECORD)
            digest_add_repeated(&logged, stretch.entries, stretch.length, stretch.times);
    struct digest ran = audit->ran.earlier;
    digest_add_all(&ran, audit->kept, audit->ran.kept_count);

    if (expander->failed) {
        note_fault(audit, finding.message);
    } else if (logged.length != ran.length) {
        error_format(&finding, "it stands for %" PRIu64 " transfers, but %" PRIu64 " ran",
                     logged.length, ran.length);
        note_fault(audit, finding.message);
    } else if (!digest_equal(logged, ran)) {
        note_fault(audit, "it stands for other transfers than those that ran");
    }
}

void audit_slice(struct audit *audit, enum board_id board, const struct subpaths *subpaths,
                 const uint32_t *entries, size_t count)
{
    struct expander expander = expander_start(board, subpaths, entries, count);
    if (audit->ran.earlier.length || !expander_gives(expander, audit->kept, audit->ran.kept_count))
        compare_digests(audit, &expander);
    start_next_slice(audit);
    audit->slices++;
}

void audit_reopen_slice(struct audit *audit)
{
    audit->ran = audit->delivered;
    audit->transfers -= audit_undelivered(audit);
}

void audit_finish(struct audit *audit)
{
    if (audit_undelivered(audit)) {
        struct error finding;
        error_format(&finding, "never delivered, so the last %" PRIu64 " transfers are in no slice",
                     audit_undelivered(audit));
        note_fault(audit, finding.message);
    }
    start_next_slice(audit);
}

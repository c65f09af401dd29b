#include "frontend/gui/model/inbox.h"

#include <stdlib.h>

#include "speccfa/expand.h"

enum { KEPT_DELIVERIES = 1 << 18, KEPT_ENTRIES = 1 << 24 };

uint64_t expanded_count(enum board_id board, const struct report *report)
{
    struct expander expander =
        expander_start(board, report->subpaths, report->entries, report->count);
    struct error error;
    uint64_t count = 0;
    for (struct stretch stretch; expander_next(&expander, &stretch, &error);)
        count += (uint64_t)stretch.length * stretch.times;
    return MAX(count, report->count);
}

static void on_report(void *context, const struct report *report, bool accepted)
{
    struct inbox *inbox = context;
    struct delivery delivery = {report->cause, accepted, inbox->entries.count, report->count,
                                expanded_count(inbox->spec->board, report)};
    inbox->total.deliveries++;
    inbox->total.entries += delivery.entry_count;
    inbox->total.entries_saved += delivery.expanded_count - delivery.entry_count;
    if (inbox->total.deliveries > KEPT_DELIVERIES || inbox->total.entries > KEPT_ENTRIES)
        return;
    ARRAY_PUSH(inbox->deliveries, delivery);
    for (size_t i = 0; i < report->count; i++)
        ARRAY_PUSH(inbox->entries, report->entries[i]);
}

static void on_slice(void *context, const uint32_t *entries, size_t count)
{
    struct inbox *inbox = context;
    struct report report = {.entries = entries, .count = count, .subpaths = &inbox->spec->subpaths};
    on_report(inbox, &report, false);
}

static void on_violation(void *context, const struct violation *violation)
{
    struct inbox *inbox = context;
    inbox->total.last_violation = *violation;
}

static void map_state(void *context, struct state_map *map)
{
    struct inbox *inbox = context;
    state_map_add(map, &inbox->deliveries.count, sizeof inbox->deliveries.count);
    state_map_add(map, &inbox->entries.count, sizeof inbox->entries.count);
    state_map_add(map, &inbox->total, sizeof inbox->total);
}

void inbox_start(struct inbox *inbox, struct session *session)
{
    bool has_verifier = session_has_verifier(session);
    inbox->spec = session_spec(session);
    inbox->observer = (struct observer){.context = inbox,
                                        .report = has_verifier ? on_report : NULL,
                                        .slice = has_verifier ? NULL : on_slice,
                                        .violation = on_violation,
                                        .map_state = map_state};
    session_observe(session, &inbox->observer);
}

void inbox_free(struct inbox *inbox)
{
    free(inbox->deliveries.items);
    free(inbox->entries.items);
}

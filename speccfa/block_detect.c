#include "speccfa/block_detect.h"

#include <string.h>

#include "speccfa/entry.h"

/* The comparators ignore a transfer unless both its ends are above E000. */
static bool can_match(const struct subpath *subpath)
{
    for (uint32_t i = 0; i < subpath->length; i++)
        if (entry_source(subpath->entries[i]) <= ENTRY_PROGRAM_START ||
            entry_destination(subpath->entries[i]) <= ENTRY_PROGRAM_START)
            return false;
    return subpath->length > 0;
}

void block_detect_refresh(struct block_detectors *detectors)
{
    uint32_t may_go_on = 0;
    memset(detectors->starters, 0, sizeof detectors->starters);
    for (uint32_t i = 0; i < detectors->subpaths.count; i++) {
        const struct subpath *subpath = &detectors->subpaths.paths[i];
        if (!can_match(subpath))
            continue;
        detectors->starters[block_detect_slot(subpath->entries[0])] |= 1U << i;
        if (detectors->progress[i] < subpath->length)
            may_go_on |= 1U << i;
    }
    detectors->monitoring &= may_go_on;
    detectors->lingering &= may_go_on;
}

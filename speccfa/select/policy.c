#include "speccfa/select/policy.h"

#include <string.h>

#include "speccfa/entry.h"

static uint32_t blockmem_bytes_of(size_t length)
{
    return (uint32_t)(2 + 4 * length);
}

uint32_t choice_bytes(const struct choice *choice)
{
    uint32_t bytes = 0;
    for (uint32_t i = 0; i < choice->count; i++)
        bytes += blockmem_bytes_of(choice->paths[i].length);
    return bytes;
}

bool choice_has_room(const struct choice *choice, const struct selection *selection, size_t length)
{
    return choice_bytes(choice) + blockmem_bytes_of(length) <= selection->blockmem_bytes;
}

bool choice_overlaps(const struct choice *choice, struct span span)
{
    for (uint32_t i = 0; i < choice->count; i++)
        if (spans_overlap(choice->paths[i], span))
            return true;
    return false;
}

void choice_remove(struct choice *choice, uint32_t index)
{
    choice->count--;
    for (uint32_t i = index; i < choice->count; i++)
        choice->paths[i] = choice->paths[i + 1];
}

void choice_to_subpaths(const struct choice *choice, struct subpaths *subpaths)
{
    subpaths->count = choice->count;
    for (uint32_t i = 0; i < choice->count; i++) {
        struct span path = choice->paths[i];
        subpaths->paths[i].length = (uint32_t)path.length;
        memcpy(subpaths->paths[i].entries, path.entries, path.length * sizeof *path.entries);
    }
}

bool can_speculate_on(enum board_id board, uint32_t transfer)
{
    if (board != BOARD_ACFA)
        return transfer != ENTRY_LAST_RETURN;
    return entry_source(transfer) > ENTRY_PROGRAM_START &&
           entry_destination(transfer) > ENTRY_PROGRAM_START;
}

void add_visible_parts(struct spans *spans, enum board_id board, struct span span)
{
    size_t start = 0;
    for (size_t at = 0; at <= span.length; at++) {
        if (at < span.length && can_speculate_on(board, span.entries[at]))
            continue;
        if (at > start)
            ARRAY_PUSH(spans->list, (struct span){span.entries + start, at - start});
        start = at + 1;
    }
}

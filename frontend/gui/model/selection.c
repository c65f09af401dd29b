#include "frontend/gui/model/selection.h"

#include <string.h>

#include "cfa/verifier/path.h"
#include "speccfa/entry.h"

struct slice selection_slice(const struct selection *selection, const struct run *run)
{
    if (selection->slice == LIVE_SLICE)
        return (struct slice){run->log.entries, run->log.count};
    const struct delivery *delivery = &run->inbox.deliveries.items[selection->slice];
    if (!delivery->entry_count)
        return (struct slice){0};
    return (struct slice){run->inbox.entries.items + delivery->first_entry, delivery->entry_count};
}

size_t selection_count(const struct selection *selection)
{
    if (!selection->active)
        return 0;
    return MAX(selection->anchor, selection->reach) - MIN(selection->anchor, selection->reach) + 1;
}

bool selection_holds(const struct selection *selection, size_t index)
{
    return index - MIN(selection->anchor, selection->reach) < selection_count(selection);
}

size_t selection_bad_entry(const struct selection *selection, const struct run *run)
{
    const struct path *path = session_path(run->session);
    if (!path || selection->slice == LIVE_SLICE ||
        run->inbox.deliveries.items[selection->slice].accepted)
        return SIZE_MAX;
    struct path_position position = path_position(path);
    return position.has_bad_transfer ? position.entry : SIZE_MAX;
}

enum entry_kind entry_kind_at(enum board_id board, struct slice slice, size_t index)
{
    uint32_t entry = slice.entries[index];
    if (entry_is_id(entry))
        return KIND_ID;
    if (board == BOARD_STM32L552)
        return (entry & ENTRY_COUNT) == ENTRY_COUNT ? KIND_COUNT : KIND_TRANSFER;
    if (entry_is_tcb_record(entry))
        return KIND_RECORD;
    bool follows_id = index > 0 && entry_is_id(slice.entries[index - 1]);
    return follows_id && entry_source(entry) < ENTRY_TCB_FIRST ? KIND_COUNT : KIND_TRANSFER;
}

uint32_t entry_times_at(enum board_id board, struct slice slice, size_t index)
{
    if (index + 1 >= slice.count || entry_kind_at(board, slice, index + 1) != KIND_COUNT)
        return 1;
    return slice.entries[index + 1] & (board == BOARD_STM32L552 ? ~ENTRY_COUNT : UINT32_MAX);
}

static bool append(struct subpath *path, const uint32_t *entries, uint32_t count, uint32_t times,
                   struct error *error)
{
    if (path->length + (uint64_t)count * times > SUBPATH_MAX_LENGTH)
        return error_set(error, "A sub-path holds at most %d transfers", SUBPATH_MAX_LENGTH);
    for (uint32_t i = 0; i < count * times; i++)
        path->entries[path->length++] = entries[i % count];
    return true;
}

static bool append_entry(const struct selection *selection, const struct run *run, size_t index,
                         struct subpath *path, struct error *error)
{
    enum board_id board = run->spec->board;
    struct slice slice = selection_slice(selection, run);
    uint32_t entry = slice.entries[index];
    enum entry_kind kind = entry_kind_at(board, slice, index);
    const struct subpath *named = kind == KIND_ID ? run_subpath_of(run, entry) : NULL;
    if (named) {
        uint32_t times =
            selection_holds(selection, index + 1) ? entry_times_at(board, slice, index) : 1;
        return append(path, named->entries, named->length, times, error);
    }
    if (kind == KIND_COUNT)
        return path->length || error_set(error, "A count belongs to the ID before it: select both");
    bool is_seen = board != BOARD_ACFA ||
                   MIN(entry_source(entry), entry_destination(entry)) > ENTRY_PROGRAM_START;
    if (kind != KIND_TRANSFER || !is_seen)
        return error_set(error,
                         "Entry %zu is no transfer within the application, so no detector "
                         "would see it",
                         index + 1);
    return append(path, &entry, 1, 1, error);
}

bool selection_add_subpath(const struct selection *selection, const struct run *run,
                           struct subpaths *subpaths, struct error *error)
{
    enum board_id board = run->spec->board;
    struct subpath path = {0};
    for (size_t i = 0; i < selection_slice(selection, run).count; i++)
        if (selection_holds(selection, i) && !append_entry(selection, run, i, &path, error))
            return false;
    if (!path.length)
        return error_set(error, "Select entries of the CFLog first: drag, or Shift-click");
    for (uint32_t i = 0; i < subpaths->count; i++)
        if (subpaths->paths[i].length == path.length &&
            memcmp(subpaths->paths[i].entries, path.entries, path.length * sizeof(uint32_t)) == 0)
            return error_set(error, "That is sub-path %u already", run_subpath_id(run, i));
    if (subpaths->count >= (board == BOARD_ACFA ? run->spec->detectors : SUBPATHS_MAX))
        return error_set(error, "Every detector is in use: remove a sub-path first");

    subpaths->paths[subpaths->count++] = path;
    return subpaths_bytes(subpaths) <= subpaths_capacity(board) ||
           error_set(error, "BlockMem holds only %u bytes: remove a sub-path first",
                     subpaths_capacity(board));
}

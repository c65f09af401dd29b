#include "speccfa/software_log.h"

static uint32_t lowest_member(uint32_t set)
{
    return (uint32_t)__builtin_ctz(set);
}

static void forget_progress(struct software_log *log)
{
    for (uint32_t set = log->in_progress; set; set &= set - 1)
        log->subpaths[lowest_member(set)].progress = 0;
    log->in_progress = 0;
}

bool software_log_init(struct software_log *log, uint32_t slice_bytes)
{
    log->matches = 0;
    software_log_remove_subpaths(log);
    software_log_clear(log);
    return software_log_resize(log, slice_bytes);
}

bool software_log_resize(struct software_log *log, uint32_t slice_bytes)
{
    if (!software_log_allows_size(slice_bytes))
        return false;
    log->capacity = slice_bytes / 4;
    return true;
}

bool software_log_add_subpath(struct software_log *log, const uint32_t *entries, uint32_t length)
{
    uint32_t index = log->subpath_count;
    uint32_t start = log->subpath_entry_count;
    if (index == SOFTWARE_LOG_MAX_SUBPATHS || length == 0 || length > UINT8_MAX ||
        2 * (index + 1) + 4 * (start + length) > SOFTWARE_LOG_MAX_SUBPATH_BYTES)
        return false;

    for (uint32_t i = 0; i < length; i++)
        log->subpath_entries[start + i] = entries[i];
    log->subpaths[index] = (struct software_subpath){(uint16_t)start, (uint8_t)length, 0};
    log->starting_with[software_log_bucket(entries[0])] |= 1u << index;
    log->subpath_count++;
    log->subpath_entry_count += length;
    return true;
}

void software_log_remove_subpaths(struct software_log *log)
{
    for (uint32_t i = 0; i < SOFTWARE_LOG_BUCKETS; i++)
        log->starting_with[i] = 0;
    log->in_progress = 0;
    log->subpath_count = 0;
    log->subpath_entry_count = 0;
}

void software_log_clear(struct software_log *log)
{
    forget_progress(log);
    log->count = 0;
    log->run_end = 0;
    log->run_subpath = 0;
    log->repeat_count = 0;
}

void software_log_start_slice(struct software_log *log, uint32_t destination)
{
    software_log_clear(log);
    log->entries[log->count++] = destination;
}

/* Whether a run goes on is told from run_end and never from the entries, since a hijacked
 * application can make a destination look like an ID. */
static void replace_with_id(struct software_log *log, uint32_t index)
{
    uint32_t count = log->count - (log->subpaths[index].length - 1u);
    bool repeats = log->repeat_count != 0 && log->repeat_count < SOFTWARE_LOG_MAX_REPEATS &&
                   log->run_end == count && log->run_subpath == index;
    if (repeats) {
        if (log->repeat_count++ == 1)
            count++;
        log->entries[count - 1] = SOFTWARE_LOG_COUNT | log->repeat_count;
    } else {
        log->entries[count++] = SOFTWARE_LOG_ID | index;
        log->run_subpath = index;
        log->repeat_count = 1;
    }
    log->count = count;
    log->run_end = count;
    log->matches++;
}

void software_log_match(struct software_log *log, uint32_t destination, uint32_t candidates)
{
    for (; candidates; candidates &= candidates - 1) {
        uint32_t index = lowest_member(candidates);
        struct software_subpath *subpath = &log->subpaths[index];
        const uint32_t *expected = &log->subpath_entries[subpath->start];

        uint32_t progress = subpath->progress;
        progress = destination == expected[progress] ? progress + 1 : destination == expected[0];
        if (progress == subpath->length) {
            forget_progress(log);
            replace_with_id(log, index);
            return;
        }
        subpath->progress = (uint8_t)progress;
        if (progress)
            log->in_progress |= 1u << index;
        else
            log->in_progress &= ~(1u << index);
    }
    log->entries[log->count++] = destination;
}

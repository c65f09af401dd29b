/* The stm32l552's log, with SpecCFA's speculation done in software. The Secure world and the host
 * compile this same freestanding code, and the structure has the same layout on both.
 *
 *     software_log_init(log, slice_bytes);
 *     software_log_add_subpath(log, entries, length);     for each sub-path
 *
 *     if (software_log_is_full(log)) {                    for each destination
 *         deliver(log->entries, log->count);
 *         software_log_start_slice(log, destination);
 *     } else {
 *         software_log_record(log, destination);
 *     }
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SOFTWARE_LOG_MAX_SLICE_BYTES = 16384,
    SOFTWARE_LOG_MAX_SUBPATHS = 32,
    SOFTWARE_LOG_MAX_SUBPATH_BYTES = 4096, /* 2 per sub-path and 4 per entry */
    SOFTWARE_LOG_MAX_REPEATS = 0xffff,
    SOFTWARE_LOG_BUCKETS = 64,
};

#define SOFTWARE_LOG_ID 0x11110000u    /* plus the sub-path's index */
#define SOFTWARE_LOG_COUNT 0xffff0000u /* plus how often the ID before it matched in all */

struct software_subpath {
    uint16_t start; /* in subpath_entries */
    uint8_t length;
    uint8_t progress; /* how many of its entries the log now ends in */
};

struct software_log {
    uint32_t count;
    uint32_t capacity;
    uint64_t matches; /* since software_log_init() */

    /* The latest run of one sub-path. It can grow while `count` is back at run_end. */
    uint32_t run_end;
    uint32_t run_subpath;
    uint32_t repeat_count; /* 0 if this slice has no run yet */

    /* Sets of sub-paths, one bit each, so that a destination meets only those it can affect. */
    uint32_t in_progress;
    uint32_t starting_with[SOFTWARE_LOG_BUCKETS];

    uint32_t subpath_count;
    uint32_t subpath_entry_count;
    struct software_subpath subpaths[SOFTWARE_LOG_MAX_SUBPATHS];
    uint32_t subpath_entries[SOFTWARE_LOG_MAX_SUBPATH_BYTES / 4];

    uint32_t entries[SOFTWARE_LOG_MAX_SLICE_BYTES / 4];
};

_Static_assert(sizeof(struct software_log) == 20904, "the host reads the device's log in place");

/* Empty and without sub-paths. False if no slice can have that size. */
bool software_log_init(struct software_log *log, uint32_t slice_bytes);

/* Both for between slices only. False if there is no such size, or no room for the sub-path. */
bool software_log_resize(struct software_log *log, uint32_t slice_bytes);
bool software_log_add_subpath(struct software_log *log, const uint32_t *entries, uint32_t length);
void software_log_remove_subpaths(struct software_log *log);

/* Empties the slice and forgets all matching state. */
void software_log_clear(struct software_log *log);
/* The same, then logs the destination that found the last slice full. As in the prototype, no
 * sub-path can begin with it. */
void software_log_start_slice(struct software_log *log, uint32_t destination);

/* The slow half of software_log_record(). */
void software_log_match(struct software_log *log, uint32_t destination, uint32_t candidates);

static inline bool software_log_allows_size(uint32_t slice_bytes)
{
    return slice_bytes != 0 && slice_bytes % 4 == 0 && slice_bytes <= SOFTWARE_LOG_MAX_SLICE_BYTES;
}

static inline bool software_log_is_full(const struct software_log *log)
{
    return log->count >= log->capacity;
}

static inline uint32_t software_log_bucket(uint32_t destination)
{
    return destination / 2 % SOFTWARE_LOG_BUCKETS;
}

/* The slice must not be full. */
static inline void software_log_record(struct software_log *log, uint32_t destination)
{
    uint32_t candidates = log->in_progress | log->starting_with[software_log_bucket(destination)];
    if (candidates)
        software_log_match(log, destination, candidates);
    else
        log->entries[log->count++] = destination;
}

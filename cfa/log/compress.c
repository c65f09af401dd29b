#include "cfa/log/compress.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/acfa/logger.h"
#include "speccfa/detect_cache.h"
#include "speccfa/entry.h"
#include "speccfa/expand.h"
#include "speccfa/software_log.h"

enum { BOOT_RESUME_ADDRESS = 0xe040, WORD_BYTES = 2, JUMP_REACH = 1024 };

static bool has_returned(const struct recording *recording)
{
    size_t count = recording->transfers.count;
    return count && recording->transfers.items[count - 1] == ENTRY_LAST_RETURN;
}

static bool add_slice_to_recording(struct recording *recording, struct slice slice,
                                   struct error *error)
{
    for (size_t i = 0; i < slice.count; i++)
        if (entry_is_id(slice.entries[i]))
            return error_set(error, "entry %zu is a sub-path ID, so this is not a baseline", i + 1);

    struct expander expander = expander_start(recording->board, NULL, slice.entries, slice.count);
    for (struct stretch stretch; expander_next(&expander, &stretch, error);) {
        if (stretch.kind == STRETCH_RECORD && *stretch.entries == ENTRY_RESET)
            return error_set(error, "the device was reset here; a baseline must be one whole run");
        for (size_t i = 0; stretch.kind != STRETCH_RECORD && i < stretch.length; i++) {
            if (has_returned(recording))
                return error_set(error,
                                 "entries follow the last return; a baseline must be one run");
            ARRAY_PUSH(recording->transfers, stretch.entries[i]);
        }
    }
    return !expander.failed;
}

bool recording_from_log(struct recording *recording, const struct cflog *log, struct error *error)
{
    *recording = (struct recording){.board = log->board};
    if (log->board == BOARD_UNKNOWN)
        return error_set(error, "the log holds no transfers");
    for (size_t i = 0; i < log->slices.count; i++)
        if (!add_slice_to_recording(recording, cflog_slice(log, i), error))
            return error_prefix(error, "slice %zu", i);
    return true;
}

bool recording_load(struct recording *recording, const char *path, struct error *error)
{
    struct cflog log = {0};
    *recording = (struct recording){0};
    bool ok = cflog_load(&log, path, error) &&
              (recording_from_log(recording, &log, error) || error_prefix(error, "%s", path));
    cflog_free(&log);
    return ok;
}

void recording_free(struct recording *recording)
{
    free(recording->transfers.items);
    *recording = (struct recording){0};
}

bool log_rules_check(const struct log_rules *rules, enum board_id board, struct error *error)
{
    uint32_t most = board == BOARD_ACFA ? LOGGER_MAX_BYTES : SOFTWARE_LOG_MAX_SLICE_BYTES;
    uint32_t bytes = rules->slice_bytes;
    if (bytes < LOGGER_MIN_BYTES || bytes > most || bytes % sizeof(uint32_t))
        return error_set(error, "a slice holds a multiple of 4 bytes from %d to %u, not %u",
                         LOGGER_MIN_BYTES, most, bytes);
    return true;
}

static void compress_in_software(const struct recording *recording, const struct subpaths *subpaths,
                                 const struct log_rules *rules, struct cflog *log)
{
    struct software_log device;
    software_log_init(&device, rules->slice_bytes);
    for (uint32_t i = 0; i < subpaths->count; i++)
        software_log_add_subpath(&device, subpaths->paths[i].entries, subpaths->paths[i].length);
    for (size_t i = 0; i < recording->transfers.count; i++) {
        uint32_t destination = recording->transfers.items[i];
        if (software_log_is_full(&device)) {
            cflog_add_slice(log, device.entries, device.count);
            software_log_start_slice(&device, destination);
        } else {
            software_log_record(&device, destination);
        }
    }
    cflog_add_slice(log, device.entries, device.count);
}

/* A log has no cycles, so two matters of timing are told from addresses. First, a transfer comes
 * two cycles after the one before if it is a jump, and lies right at that one's destination. */
static bool is_back_to_back(uint32_t before, uint32_t entry)
{
    return entry_source(entry) == entry_destination(before) &&
           abs(entry_destination(entry) - entry_source(entry)) <= JUMP_REACH;
}

/* Second, a transfer beats the log-full interrupt if at most a one-word instruction precedes it. */
static bool beats_interrupt(uint32_t before, uint32_t entry)
{
    return (uint16_t)(entry_source(entry) - entry_destination(before)) <= WORD_BYTES;
}

static void deliver_slice(struct logger *device, uint16_t resume_address, struct cflog *log)
{
    cflog_add_slice(log, device->entries, device->count);
    logger_empty(device);
    logger_append(device, entry_make(ENTRY_TCB_LAST, resume_address), false);
}

static void compress_in_hardware(const struct recording *recording, const struct subpaths *subpaths,
                                 const struct log_rules *rules, struct cflog *log)
{
    struct logger device;
    logger_init(&device, rules->slice_bytes, rules->repeat_rule, rules->mend_errata);
    logger_load(&device, subpaths);
    deliver_slice(&device, BOOT_RESUME_ADDRESS, log);

    const uint32_t *transfers = recording->transfers.items;
    size_t count = recording->transfers.count;
    uint32_t before = 0;
    bool triggered = false;
    struct detect_cache *cache = memory_new(1, sizeof *cache);
    uint32_t state = detect_cache_enter(cache, &device.detectors);
    for (size_t i = 0; i < count; i++) {
        uint32_t entry = transfers[i];
        bool full = logger_store(&device, entry);
        int match = detect_cache_offer(cache, &device.detectors, &state, entry,
                                       is_back_to_back(before, entry));
        if (match != NO_MATCH)
            device.count = logger_collapse(&device, device.count, match);
        before = entry;
        if (!full && !triggered)
            continue;
        triggered = !triggered && i + 1 < count && beats_interrupt(entry, transfers[i + 1]);
        if (triggered)
            continue;
        deliver_slice(&device, entry_destination(entry), log);
        state = detect_cache_enter(cache, &device.detectors);
    }
    free(cache);
    cflog_add_slice(log, device.entries, device.count);
}

void compress_apply(const struct recording *recording, const struct subpaths *subpaths,
                    const struct log_rules *rules, struct cflog *log)
{
    log->board = recording->board;
    log->entries.count = 0;
    log->slices.count = 0;
    if (recording->board == BOARD_ACFA)
        compress_in_hardware(recording, subpaths, rules, log);
    else
        compress_in_software(recording, subpaths, rules, log);
}

static bool check_slice(const struct recording *recording, struct expander *expander,
                        size_t *position, struct error *error)
{
    for (struct stretch stretch; expander_next(expander, &stretch, error);) {
        for (uint32_t i = 0; stretch.kind != STRETCH_RECORD && i < stretch.times; i++) {
            if (stretch.length > recording->transfers.count - *position ||
                memcmp(stretch.entries, recording->transfers.items + *position,
                       stretch.length * sizeof(uint32_t)) != 0)
                return error_set(error,
                                 "from entry %zu on it stands for transfers that did not run",
                                 stretch.position + 1);
            *position += stretch.length;
        }
    }
    return !expander->failed;
}

bool compress_check(const struct recording *recording, const struct subpaths *subpaths,
                    const struct cflog *log, struct error *error)
{
    size_t position = 0;
    for (size_t i = 0; i < log->slices.count; i++) {
        struct slice slice = cflog_slice(log, i);
        struct expander expander = expander_start(log->board, subpaths, slice.entries, slice.count);
        if (!check_slice(recording, &expander, &position, error))
            return error_prefix(error, "slice %zu", i);
    }
    return position == recording->transfers.count ||
           error_set(error, "the last %zu transfers are missing",
                     recording->transfers.count - position);
}

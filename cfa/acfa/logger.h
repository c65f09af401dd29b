/* The acfa board's CFLog with SpecCFA's detectors on it, apart from any CPU or clock. A run feeds
 * it through the log monitor; `compress` and `select` feed it a recorded baseline. */
#pragma once

#include "emu/core/memory.h"
#include "speccfa/block_detect.h"
#include "speccfa/repeat_detect.h"

enum { LOGGER_MIN_BYTES = 16, LOGGER_MAX_BYTES = 16384, LOGGER_ENTRY_BYTES = 4 };

struct logger {
    uint32_t capacity; /* in entries */
    uint32_t count;    /* the log pointer; only entry to the TCB takes it past the capacity */
    bool mend_errata;
    uint64_t matches;
    int last_match;    /* of the last entry: a sub-path's index, or NO_MATCH */
    const char *fault; /* how the hardware has lost evidence in this slice, or NULL */
    struct repeat_detector repeat;
    struct block_detectors detectors;
    uint32_t entries[LOGGER_MAX_BYTES / LOGGER_ENTRY_BYTES];
};

void logger_init(struct logger *logger, uint32_t slice_bytes, enum repeat_rule rule,
                 bool mend_errata);

/* Sub-paths with the IDs 1, 2, ... */
void logger_load(struct logger *logger, const struct subpaths *subpaths);

/* What leaving the TCB does. */
void logger_empty(struct logger *logger);

/* Full means that at most one entry is free. */
static inline bool logger_is_full(const struct logger *logger)
{
    return logger->count + 1 >= logger->capacity;
}

/* The log as firmware reads it: a source word, then a destination word. */
static inline uint16_t logger_word(const struct logger *logger, uint32_t index)
{
    uint32_t entry = index / 2 < logger->capacity ? logger->entries[index / 2] : 0;
    return index % 2 ? entry_destination(entry) : entry_source(entry);
}

/* A match, whose last entry made the log `count` long. Returns the new length. */
static inline uint32_t logger_collapse(struct logger *logger, uint32_t count, int match)
{
    struct repeat_detector *repeat = &logger->repeat;
    uint32_t length = logger->detectors.subpaths.paths[match].length;
    /* The RTL's pointer can run below the log's start; this one stops just before it. */
    uint32_t at = count - MIN(length, count + 1);
    if (length > count || (at < repeat->next_at && !repeat->from_earlier_slice))
        logger->fault = "erratum E7 (overlap): a match reached back over the one before it";

    struct log_write write = repeat_detect_match(repeat, logger->detectors.ids[match], at);
    if (write.is_count && repeat->from_earlier_slice)
        logger->fault = "erratum E2 (orphan count): a count was logged for an earlier slice's ID";

    if (write.index < logger->capacity)
        logger->entries[write.index] = write.entry;
    logger->matches++;
    return MIN(write.index + 1, logger->capacity);
}

/* Without the detectors. True if the log is full with this entry in it. */
static inline bool logger_store(struct logger *logger, uint32_t entry)
{
    if (logger->count < logger->capacity)
        logger->entries[logger->count] = entry;
    logger->count++;
    return logger_is_full(logger);
}

/* True if the log was full with this entry in it, before any match took entries out again.
 * `back_to_back` says that the last entry was written just two cycles before. */
static inline bool logger_append(struct logger *logger, uint32_t entry, bool back_to_back)
{
    bool full = logger_store(logger, entry);
    logger->last_match = block_detect_offer(&logger->detectors, entry, back_to_back);
    if (logger->last_match != NO_MATCH)
        logger->count = logger_collapse(logger, logger->count, logger->last_match);
    return full;
}

#include "cfa/acfa/logger.h"

#include <string.h>

#include "emu/core/memory.h"

void logger_init(struct logger *logger, uint32_t slice_bytes, enum repeat_rule rule,
                 bool mend_errata)
{
    memset(logger, 0, sizeof *logger);
    logger->capacity = slice_bytes / LOGGER_ENTRY_BYTES;
    logger->mend_errata = mend_errata;
    logger->last_match = NO_MATCH;
    logger->repeat.rule = rule;
}

void logger_load(struct logger *logger, const struct subpaths *subpaths)
{
    struct block_detectors *detectors = &logger->detectors;
    detectors->subpaths.count = subpaths->count;
    for (uint32_t i = 0; i < subpaths->count; i++) {
        detectors->subpaths.paths[i] = subpaths->paths[i];
        detectors->ids[i] = (uint8_t)(i + 1);
    }
    block_detect_refresh(detectors);
}

void logger_empty(struct logger *logger)
{
    logger->count = 0;
    logger->fault = NULL;
    logger->detectors.monitoring = logger->detectors.lingering = 0;
    logger->repeat.from_earlier_slice = true;
    if (logger->mend_errata)
        logger->repeat = (struct repeat_detector){.rule = logger->repeat.rule};
}

void logger_collapse(struct logger *logger, int match)
{
    struct repeat_detector *repeat = &logger->repeat;
    uint32_t length = logger->detectors.subpaths.paths[match].length;
    /* The RTL's pointer can run below the log's start; this one stops just before it. */
    uint32_t at = logger->count - MIN(length, logger->count + 1);
    if (length > logger->count || (at < repeat->next_at && !repeat->from_earlier_slice))
        logger->fault = "erratum E7 (overlap): a match reached back over the one before it";

    struct log_write write = repeat_detect_match(repeat, logger->detectors.ids[match], at);
    if (write.is_count && repeat->from_earlier_slice)
        logger->fault = "erratum E2 (orphan count): a count was logged for an earlier slice's ID";

    if (write.index < logger->capacity)
        logger->entries[write.index] = write.entry;
    logger->count = MIN(write.index + 1, logger->capacity);
    logger->matches++;
}

#include "cfa/acfa/logger.h"

#include <string.h>

void logger_init(struct logger *logger, uint32_t slice_bytes, enum repeat_rule rule,
                 bool mend_errata)
{
    memset(logger, 0, sizeof *logger);
    logger->capacity = slice_bytes / LOGGER_ENTRY_BYTES;
    logger->mend_errata = mend_errata;
    logger->last_match = NO_MATCH;
    logger->repeat.rule = rule;
    logger->detectors.clear_at_once = mend_errata;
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

#include "cfa/verifier/bare_log.h"

#include "speccfa/entry.h"

/* Both are more likely the user's slip than the device's, so neither is a rejection. */
static bool check_slice(const struct peer_config *config, struct slice slice, size_t number,
                        struct error *error)
{
    if (config->slice_bytes && slice.count * sizeof *slice.entries > config->slice_bytes)
        return error_set(error, "slice %zu has %zu entries, more than fit in %u bytes", number,
                         slice.count, config->slice_bytes);
    for (size_t i = 0; i < slice.count && !(config->subpaths && config->subpaths->count); i++)
        if (entry_is_id(slice.entries[i]))
            return error_set(
                error,
                "entry %zu of slice %zu is a sub-path's ID; name the sub-paths with --subpaths",
                i + 1, number);
    return true;
}

bool verifier_check_log(const struct peer_config *config, const struct cflog *log,
                        struct peer_result *result, struct error *error)
{
    if (log->slices.count == 0)
        return error_set(error, "the log has no slice");
    *result = (struct peer_result){.verdict = VERDICT_ACCEPTED, .finished = true};
    for (size_t i = 0; i < log->slices.count && result->verdict == VERDICT_ACCEPTED; i++) {
        struct slice slice = cflog_slice(log, i);
        struct report report = {
            .number = (uint32_t)i,
            .cause = i + 1 == log->slices.count ? REPORT_DONE : REPORT_FULL,
            .entries = slice.entries,
            .count = slice.count,
            .subpaths = config->subpaths,
            .slice_bytes = config->slice_bytes,
        };
        if (!check_slice(config, slice, i, error))
            return false;
        if (!config->report(config->context, &report, &result->rejection))
            result->verdict = VERDICT_REJECTED;
    }
    return true;
}

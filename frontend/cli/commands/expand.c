#include <inttypes.h>

#include "cfa/log/cflog.h"
#include "cfa/log/writer.h"
#include "cfa/session/spec.h"
#include "frontend/cli/command.h"
#include "speccfa/expand.h"

enum { DEFAULT_MAX_TRANSFERS = 1000000000 };

struct settings {
    const char *subpaths;
    const char *application;
    uint64_t first;
    uint64_t max_transfers;
};

/* Counts the transfers, and prints them if there is a stream. */
static bool walk_log(const struct cflog *log, const struct subpaths *subpaths, FILE *stream,
                     uint64_t *total, struct error *error)
{
    *total = 0;
    for (size_t number = 0; number < log->slices.count; number++) {
        struct slice slice = cflog_slice(log, number);
        struct expander expander = expander_start(log->board, subpaths, slice.entries, slice.count);
        for (struct stretch stretch; expander_next(&expander, &stretch, error);) {
            if (stretch.kind == STRETCH_RECORD)
                continue;
            if (__builtin_add_overflow(*total, stretch.length * (uint64_t)stretch.times, total))
                *total = UINT64_MAX;
            for (uint32_t pass = 0; stream && !ferror(stream) && pass < stretch.times; pass++) {
                for (size_t i = 0; i < stretch.length; i++) {
                    fputs_unlocked(entry_format(log->board, stretch.entries[i]).text, stream);
                    fputc_unlocked('\n', stream);
                }
            }
        }
        if (expander.failed)
            return error_prefix(error, "slice %zu", number);
    }
    return true;
}

/* A first pass finds any fault, so that a log is printed whole or not at all. */
static bool print_log(const struct cflog *log, const struct subpaths *subpaths, uint64_t limit,
                      struct error *error)
{
    uint64_t total;
    if (!walk_log(log, subpaths, NULL, &total, error))
        return false;
    if (total > limit)
        return error_set(error,
                         "it stands for %" PRIu64 " transfers, over the limit of %" PRIu64
                         "; --max-transfers sets the limit",
                         total, limit);
    return walk_log(log, subpaths, stdout, &total, error);
}

static bool load_subpaths(const struct settings *settings, struct run_spec *spec,
                          struct error *error)
{
    uint32_t first = (uint32_t)settings->first;
    if (settings->subpaths)
        return run_spec_load_subpaths(spec, settings->subpaths, first, error);
    return !settings->application || (run_spec_set_sensor(spec, settings->application, error) &&
                                      run_spec_use_bundled_subpaths(spec, first, error));
}

static enum exit_status expand(void *untyped, const struct word_list *folders, struct error *error)
{
    const struct settings *settings = untyped;
    const char *path = folders->words[0];
    struct run_spec *spec = run_spec_create();
    struct cflog log = {0};
    bool ok = cflog_load(&log, path, error);
    spec->board = log.board;
    ok = ok && load_subpaths(settings, spec, error) &&
         (print_log(&log, &spec->subpaths, settings->max_transfers, error) ||
          error_prefix(error, "%s", path));
    cflog_free(&log);
    run_spec_destroy(spec);
    return ok ? EXIT_OK : EXIT_BAD_INPUT;
}

#define AT(member) .offset = offsetof(struct settings, member)

static const struct flag flags[] = {
    {"--subpaths", "FILE", "The sub-paths that the log's IDs stand for", FLAG_TEXT, AT(subpaths)},
    {"--app", "NAME", "Or those bundled with this application", FLAG_TEXT, AT(application)},
    {"--first", "N", "Use only the first N of them", FLAG_NUMBER, AT(first), .most = SUBPATHS_MAX},
    {"--max-transfers", "N", "Refuse a log that stands for more; a billion by default", FLAG_NUMBER,
     AT(max_transfers), .most = UINT64_MAX},
    {0},
};

const struct command command_expand = {
    .name = "expand",
    .operands = "LOGDIR",
    .summary = "Print the transfers that a log stands for",
    .example = "cfasim expand logs --app geiger",
    .groups = {{flags, 0}},
    .least_operands = 1,
    .most_operands = 1,
    .defaults =
        &(const struct settings){.first = SUBPATHS_ALL, .max_transfers = DEFAULT_MAX_TRANSFERS},
    .settings_size = sizeof(struct settings),
    .run = expand,
};

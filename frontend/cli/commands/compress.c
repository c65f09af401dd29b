#include "cfa/log/compress.h"

#include "cfa/log/writer.h"
#include "frontend/cli/command.h"
#include "frontend/cli/log_rule_flags.h"

struct settings {
    const char *subpaths;
    uint64_t first;
    const char *out;
    bool json;
    struct log_rule_settings rules;
};

static bool write_slices(const struct cflog *log, const char *folder, struct error *error)
{
    struct slice_writer writer;
    if (!slice_writer_open(&writer, folder, log->board, error))
        return false;
    if (*writer.set_aside)
        fprintf(stderr, "The slices that were in %s are now in %s/%s.\n", folder, folder,
                writer.set_aside);
    for (size_t i = 0; i < log->slices.count; i++) {
        struct slice slice = cflog_slice(log, i);
        if (!slice_writer_add(&writer, slice.entries, slice.count, error))
            return false;
    }
    return true;
}

static void print_summary(const struct cflog *baseline, const struct cflog *log,
                          const struct subpaths *subpaths, bool complete, bool json)
{
    size_t before = baseline->entries.count * sizeof(uint32_t);
    size_t after = log->entries.count * sizeof(uint32_t);
    const char *audit = complete ? "complete" : "incomplete";
    if (json) {
        printf("{\"board\": \"%s\", \"baseline_bytes\": %zu, \"baseline_slices\": %zu, "
               "\"log_bytes\": %zu, \"slices\": %zu, \"subpaths\": %u, \"blockmem_bytes\": %u, "
               "\"audit\": \"%s\"}\n",
               board_name(log->board), before, baseline->slices.count, after, log->slices.count,
               subpaths->count, subpaths_bytes(subpaths), audit);
        return;
    }
    printf("board     %s\n", board_name(log->board));
    printf("baseline  %zu bytes in %zu slices\n", before, baseline->slices.count);
    printf("log       %zu bytes in %zu slices, %.1f%% of the baseline\n", after, log->slices.count,
           before ? 100.0 * (double)after / (double)before : 100.0);
    printf("BlockMem  %u bytes for %u sub-paths\n", subpaths_bytes(subpaths), subpaths->count);
    printf("audit     %s\n", audit);
}

static enum exit_status compress_recording(const struct settings *settings,
                                           const struct recording *recording, struct error *error)
{
    struct log_rules rules = log_rules_from_settings(&settings->rules);
    struct subpaths subpaths;
    if (!log_rules_check(&rules, recording->board, error) ||
        !subpaths_load(&subpaths, settings->subpaths, recording->board, (uint32_t)settings->first,
                       error))
        return EXIT_BAD_INPUT;

    struct cflog baseline = {0};
    struct cflog log = {0};
    compress_apply(recording, &(struct subpaths){0}, &rules, &baseline);
    compress_apply(recording, &subpaths, &rules, &log);

    enum exit_status status = EXIT_BAD_INPUT;
    if (!settings->out || write_slices(&log, settings->out, error)) {
        struct error loss;
        bool complete = compress_check(recording, &subpaths, &log, &loss);
        print_summary(&baseline, &log, &subpaths, complete, settings->json);
        if (!complete)
            fprintf(stderr, "The board would lose evidence: %s.\n", loss.message);
        status = complete ? EXIT_OK : EXIT_NEGATIVE;
    }
    cflog_free(&baseline);
    cflog_free(&log);
    return status;
}

static enum exit_status run(void *context, const struct word_list *operands, struct error *error)
{
    const struct settings *settings = context;
    if (!settings->subpaths) {
        error_format(error, "--subpaths is missing; `cfasim select` makes such a file");
        return EXIT_BAD_INPUT;
    }
    struct recording recording;
    enum exit_status status = recording_load(&recording, operands->words[0], error)
                                  ? compress_recording(settings, &recording, error)
                                  : EXIT_BAD_INPUT;
    recording_free(&recording);
    return status;
}

static const struct flag flags[] = {
    {"--subpaths", "FILE", "The sub-paths to apply", FLAG_TEXT,
     .offset = offsetof(struct settings, subpaths)},
    {"--first", "N", "Use only the first N of them", FLAG_NUMBER,
     .offset = offsetof(struct settings, first), .most = SUBPATHS_MAX},
    {"--out", "DIR", "Write 0.cflog, 1.cflog, ... there", FLAG_TEXT,
     .offset = offsetof(struct settings, out)},
    {"--json", NULL, "Print the summary as JSON", FLAG_SWITCH,
     .offset = offsetof(struct settings, json)},
    {0},
};

const struct command command_compress = {
    .name = "compress",
    .operands = "LOGDIR",
    .summary = "Apply sub-paths to a recorded baseline, without firmware",
    .example = "cfasim compress baseline --subpaths paths.txt --out smaller",
    .groups = {{flags, 0}, {log_rule_flags, offsetof(struct settings, rules)}},
    .least_operands = 1,
    .most_operands = 1,
    .defaults = &(const struct settings){.first = SUBPATHS_ALL, .rules = LOG_RULE_DEFAULTS},
    .settings_size = sizeof(struct settings),
    .run = run,
};

#include "speccfa/select/select.h"

#include <stdlib.h>

#include "emu/core/file.h"
#include "frontend/cli/command.h"
#include "frontend/cli/log_rule_flags.h"

struct settings {
    unsigned policy;
    uint64_t count;
    uint64_t blockmem_bytes;
    uint64_t max_length;
    uint64_t threshold;
    uint64_t effort;
    bool nested;
    const char *out;
    struct log_rule_settings rules;
};

static struct selection selection_from(const struct settings *settings)
{
    return (struct selection){
        .policy = (enum policy)settings->policy,
        .count = (uint32_t)settings->count,
        .rules = log_rules_from_settings(&settings->rules),
        .blockmem_bytes = (uint32_t)settings->blockmem_bytes,
        .max_length = (uint32_t)settings->max_length,
        .threshold = (uint32_t)settings->threshold,
        .effort = (uint32_t)settings->effort,
        .nested = settings->nested,
    };
}

static bool write_subpaths(const struct subpaths *subpaths, enum board_id board, const char *path,
                           struct error *error)
{
    struct output_file output;
    if (!output_open(&output, path, error))
        return false;
    subpaths_print(subpaths, board, output.stream);
    return output_commit(&output, error);
}

/* On standard error, so that standard output is a sub-path file and nothing else. */
static void print_effect(const struct log_rules *rules, const struct recording *recordings,
                         const struct word_list *names, const struct subpaths *subpaths)
{
    struct cflog log = {0};
    size_t before = 0;
    size_t after = 0;
    for (size_t i = 0; i < names->count; i++) {
        compress_apply(&recordings[i], &(struct subpaths){0}, rules, &log);
        before += log.entries.count * sizeof(uint32_t);
        compress_apply(&recordings[i], subpaths, rules, &log);
        after += log.entries.count * sizeof(uint32_t);
        struct error loss;
        if (!compress_check(&recordings[i], subpaths, &log, &loss))
            fprintf(stderr, "warning: this choice would lose evidence on %s: %s\n", names->words[i],
                    loss.message);
    }
    cflog_free(&log);
    fprintf(stderr, "%u sub-paths in %u bytes of BlockMem take the log from %zu to %zu bytes.\n",
            subpaths->count, subpaths_bytes(subpaths), before, after);
}

static bool select_from_logs(const struct settings *settings, const struct word_list *operands,
                             struct error *error)
{
    struct selection selection = selection_from(settings);
    struct recording *recordings = memory_new(operands->count, sizeof *recordings);
    bool ok = true;
    for (size_t i = 0; ok && i < operands->count; i++)
        ok = recording_load(&recordings[i], operands->words[i], error);

    struct subpaths subpaths;
    ok = ok && select_subpaths(&selection, recordings, operands->count, &subpaths, error) &&
         write_subpaths(&subpaths, recordings->board, settings->out, error);
    if (ok)
        print_effect(&selection.rules, recordings, operands, &subpaths);

    for (size_t i = 0; i < operands->count; i++)
        recording_free(&recordings[i]);
    free(recordings);
    return ok;
}

static enum exit_status run(void *context, const struct word_list *operands, struct error *error)
{
    const struct settings *settings = context;
    if (settings->nested && settings->policy != POLICY_BEST) {
        error_format(error, "--nested is for the policy best");
        return EXIT_BAD_INPUT;
    }
    return select_from_logs(settings, operands, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

static const struct flag flags[] = {
    {"--policy", "POLICY", "how to choose (best)", FLAG_CHOICE,
     .offset = offsetof(struct settings, policy), .choices = policy_names},
    {"--count", "N", "choose at most N sub-paths (8)", FLAG_NUMBER,
     .offset = offsetof(struct settings, count), .most = SUBPATHS_MAX},
    {"--blockmem-bytes", "N", "the BlockMem budget (128 for select, otherwise all of it)",
     FLAG_NUMBER, .offset = offsetof(struct settings, blockmem_bytes), .least = 6,
     .most = UINT16_MAX},
    {"--max-length", "N", "the most entries in a sub-path", FLAG_NUMBER,
     .offset = offsetof(struct settings, max_length), .least = 1, .most = SUBPATH_MAX_LENGTH},
    {"--threshold", "PERCENT", "minimize: how much more of the log a longer one must cover (5)",
     FLAG_NUMBER, .offset = offsetof(struct settings, threshold), .most = 100},
    {"--effort", "PERCENT", "best: how long to search (100)", FLAG_NUMBER,
     .offset = offsetof(struct settings, effort), .most = 100000},
    {"--nested", NULL, "best: choose all N, so that every first few are a good choice too",
     FLAG_SWITCH, .offset = offsetof(struct settings, nested)},
    {"--out", "FILE", "write here instead of to standard output", FLAG_TEXT,
     .offset = offsetof(struct settings, out)},
    {0},
};

const struct command command_select = {
    .name = "select",
    .operands = "LOGDIR...",
    .summary = "Choose sub-paths from baseline logs, or from firmware alone",
    .example = "cfasim select baseline --policy best --count 8 --out paths.txt",
    .groups = {{flags, 0}, {log_rule_flags, offsetof(struct settings, rules)}},
    .least_operands = 1,
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.policy = POLICY_BEST,
                                         .count = 8,
                                         .threshold = SELECT_DEFAULT_THRESHOLD,
                                         .effort = SELECT_DEFAULT_EFFORT,
                                         .out = "-",
                                         .rules = LOG_RULE_DEFAULTS},
    .settings_size = sizeof(struct settings),
    .run = run,
};

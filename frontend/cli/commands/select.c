#include "speccfa/select/select.h"

#include <stdlib.h>

#include "emu/core/file.h"
#include "frontend/cli/command.h"
#include "frontend/cli/log_rule_flags.h"
#include "frontend/cli/selection_flags.h"

struct settings {
    unsigned policy;
    bool nested;
    const char *out;
    struct selection_settings selection;
    struct log_rule_settings rules;
};

static struct selection selection_from(const struct settings *settings)
{
    struct selection selection = selection_from_settings(&settings->selection);
    selection.policy = (enum policy)settings->policy;
    selection.rules = log_rules_from_settings(&settings->rules);
    selection.nested = settings->nested;
    return selection;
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

static bool select_and_write(const struct settings *settings, const struct word_list *operands,
                             struct error *error)
{
    if (settings->nested && settings->policy != POLICY_BEST)
        return error_set(error, "--nested is for the policy best");
    return select_from_logs(settings, operands, error);
}

static enum exit_status run(void *context, const struct word_list *operands, struct error *error)
{
    return select_and_write(context, operands, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

static const struct flag flags[] = {
    {"--policy", "POLICY", "how to choose (best)", FLAG_CHOICE,
     .offset = offsetof(struct settings, policy), .choices = policy_names},
    {"--nested", NULL, "best: choose all N, so that every first few are a good choice too",
     FLAG_SWITCH, .offset = offsetof(struct settings, nested)},
    {"--out", "FILE", "write here instead of to standard output", FLAG_TEXT,
     .offset = offsetof(struct settings, out)},
    {0},
};

const struct command command_select = {
    .name = "select",
    .operands = "LOGDIR... | IMAGE...",
    .summary = "Choose sub-paths from baseline logs, or from firmware alone",
    .example = "cfasim select baseline --policy best --count 8 --out paths.txt",
    .groups = {{flags, 0},
               {selection_flags, offsetof(struct settings, selection)},
               {log_rule_flags, offsetof(struct settings, rules)}},
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.policy = POLICY_BEST,
                                         .selection = SELECTION_DEFAULTS,
                                         .out = "-",
                                         .rules = LOG_RULE_DEFAULTS},
    .settings_size = sizeof(struct settings),
    .run = run,
};

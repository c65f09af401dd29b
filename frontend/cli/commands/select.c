#include "speccfa/select/select.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "cfa/session/spec.h"
#include "emu/core/file.h"
#include "emu/image/image.h"
#include "frontend/cli/command.h"
#include "frontend/cli/log_rule_flags.h"
#include "frontend/cli/selection_flags.h"
#include "speccfa/select/static.h"

struct settings {
    unsigned policy;
    enum board_id board;
    const char *application;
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

static bool load_firmware(const struct settings *settings, const struct word_list *operands,
                          struct run_spec *spec, struct error *error)
{
    spec->board = settings->board;
    if (settings->application &&
        !run_spec_add_application(spec, spec->board, settings->application, NULL, error))
        return false;
    for (size_t i = 0; i < operands->count; i++) {
        struct stat status;
        if (stat(operands->words[i], &status) == 0 && S_ISDIR(status.st_mode))
            return error_set(error, "%s is a folder; the policy static takes firmware, not logs",
                             operands->words[i]);
        if (!run_spec_add_image(spec, operands->words[i], error))
            return false;
    }
    return run_spec_complete(spec, error);
}

static bool select_from_firmware(const struct settings *settings, const struct word_list *operands,
                                 struct error *error)
{
    struct selection selection = selection_from(settings);
    struct run_spec *spec = run_spec_create();
    struct image image = {0};
    bool ok = load_firmware(settings, operands, spec, error) &&
              run_spec_load_image(spec, &image, error) &&
              select_static(&selection, &image, spec->board, &spec->subpaths, error) &&
              write_subpaths(&spec->subpaths, spec->board, settings->out, error);
    if (ok)
        fprintf(stderr, "%u sub-paths in %u bytes of BlockMem.\n", spec->subpaths.count,
                subpaths_bytes(&spec->subpaths));
    image_free(&image);
    run_spec_destroy(spec);
    return ok;
}

static bool select_and_write(const struct settings *settings, const struct word_list *operands,
                             struct error *error)
{
    if (settings->nested && settings->policy != POLICY_BEST)
        return error_set(error, "--nested is for the policy best");
    if (settings->policy == POLICY_STATIC)
        return operands->count || settings->application
                   ? select_from_firmware(settings, operands, error)
                   : error_set(error, "the policy static needs an image or --app");
    if (settings->application)
        return error_set(error, "--app is for the policy static; the others learn from logs, "
                                "which `cfasim run --out DIR` writes");
    return select_from_logs(settings, operands, error);
}

static enum exit_status run(void *context, const struct word_list *operands, struct error *error)
{
    return select_and_write(context, operands, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

static const struct flag flags[] = {
    {"--policy", "POLICY", "How to choose (best)", FLAG_CHOICE,
     .offset = offsetof(struct settings, policy), .choices = policy_names},
    {"--app", "NAME", "static: a bundled application in place of images", FLAG_TEXT,
     .offset = offsetof(struct settings, application)},
    {"--board", "BOARD", "static: the board, where the firmware does not say (acfa)", FLAG_BOARD,
     .offset = offsetof(struct settings, board)},
    {"--nested", NULL, "best: choose all N, so that every first few are a good choice too",
     FLAG_SWITCH, .offset = offsetof(struct settings, nested)},
    {"--out", "FILE", "Write here instead of to standard output", FLAG_TEXT,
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

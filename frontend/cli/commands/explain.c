#include <string.h>

#include "cfa/log/listing.h"
#include "cfa/scenario/configure.h"
#include "frontend/cli/run_flags.h"

struct settings {
    struct run_flags firmware;
    const char *attack;
    uint64_t slice;
};

static bool add_scenario(const char *name, struct run_spec *spec, struct error *error)
{
    struct scenario *scenario = scenario_open(name, spec->board, error);
    bool ok = scenario && scenario_configure(scenario, spec, error);
    scenario_destroy(scenario);
    return ok;
}

static bool load_firmware(const struct settings *settings, const struct word_list *operands,
                          struct run_spec *spec, struct image *image, struct error *error)
{
    const struct run_flags *flags = &settings->firmware;
    struct word_list images = {.count = operands->count - 1};
    memcpy(images.words, operands->words + 1, images.count * sizeof *images.words);
    if (images.count == 0 && !flags->application && !settings->attack)
        return error_set(error, "name the firmware after %s, or use --app or --attack",
                         operands->words[0]);
    return (!settings->attack || add_scenario(settings->attack, spec, error)) &&
           run_flags_apply(flags, &images, spec, error) && run_spec_load_image(spec, image, error);
}

static void print_log(const struct cflog *log, uint64_t only, const struct image *image,
                      const struct subpaths *subpaths)
{
    struct source_lines lines;
    source_lines_load(&lines, image);
    struct listing listing = {log->board, &lines, subpaths, stdout};
    for (size_t i = 0; i < subpaths->count; i++) {
        printf("sub-path %zu\n", i + 1);
        listing_print_subpath(&listing, i);
    }
    for (size_t i = 0; i < log->slices.count && !ferror(stdout); i++) {
        if (only != FLAG_UNSET && i != only)
            continue;
        struct slice slice = cflog_slice(log, i);
        printf("slice %zu%s\n", i, slice.count ? "" : " is empty");
        listing_print_slice(&listing, slice);
    }
    source_lines_free(&lines);
}

static enum exit_status run(void *untyped, const struct word_list *operands, struct error *error)
{
    const struct settings *settings = untyped;
    const char *path = operands->words[0];
    struct run_spec *spec = run_spec_create();
    struct image image = {0};
    struct cflog log = {0};
    bool ok = cflog_load(&log, path, error);
    if (ok && settings->slice != FLAG_UNSET && settings->slice >= log.slices.count)
        ok = error_set(error, "--slice: the last slice of %s is %zu", path, log.slices.count - 1);
    spec->board = log.board;
    ok = ok && load_firmware(settings, operands, spec, &image, error);
    if (ok)
        print_log(&log, settings->slice, &image, &spec->subpaths);
    cflog_free(&log);
    image_free(&image);
    run_spec_destroy(spec);
    return ok ? EXIT_OK : EXIT_BAD_INPUT;
}

#define AT(member) .offset = offsetof(struct settings, member)

static const struct flag flags[] = {
    {"--app", "NAME", "The firmware is this bundled application", FLAG_TEXT,
     AT(firmware.application)},
    {"-O", "LEVEL", "Its build: 0, 2 or s (the default)", FLAG_TEXT, AT(firmware.level)},
    {"--attack", "NAME|FILE", "Or the firmware and the verifier's sub-paths are this scenario's",
     FLAG_TEXT, AT(attack)},
    {"--subpaths", "FILE", "The sub-paths that the log's IDs stand for", FLAG_TEXT,
     AT(firmware.subpaths)},
    {"--first", "N", "Use the first N sub-paths; with --app alone, of the bundled ones",
     FLAG_NUMBER, AT(firmware.first), .most = SUBPATHS_MAX},
    {"--slice", "N", "List only this slice", FLAG_NUMBER, AT(slice), .most = CFLOG_MAX_SLICES},
    {0},
};

const struct command command_explain = {
    .name = "explain",
    .operands = "LOGDIR [IMAGE...]",
    .summary = "List a log's entries with their functions and source lines",
    .example = "cfasim explain logs --app geiger --first 4 --slice 1",
    .groups = {{flags, 0}},
    .least_operands = 1,
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.firmware = RUN_FLAGS_DEFAULTS, .slice = FLAG_UNSET},
    .settings_size = sizeof(struct settings),
    .run = run,
};

#include <inttypes.h>
#include <stdlib.h>

#include "frontend/cli/command.h"
#include "frontend/sweep/measurement.h"
#include "frontend/sweep/parallel.h"
#include "peripherals/outside/world.h"

struct settings {
    enum board_id board;
    uint64_t first;
};

/* One application on one board. */
struct pair {
    enum board_id board;
    const char *application;
    uint32_t first;
    struct measurement plain;
    struct measurement speculated;
};

static void measure_pair(void *context, size_t index)
{
    struct pair *pair = (struct pair *)context + index;
    struct run_spec *spec = run_spec_create();
    struct recording baseline = {0};
    pair->plain.status = pair->speculated.status = STATUS_NOT_RUN;
    if (run_spec_add_application(spec, pair->board, pair->application, NULL, &pair->plain.problem))
        measure_baseline(spec, 0, &pair->plain, &baseline);
    if (pair->plain.status == STATUS_OK &&
        run_spec_use_bundled_subpaths(spec, pair->first, &pair->speculated.problem))
        measure_speculation(spec, &baseline, &pair->speculated);
    recording_free(&baseline);
    run_spec_destroy(spec);
}

static void print_heading(uint64_t first)
{
    printf("Each application runs attested: plain, then with %" PRIu64 " sub-paths (spec).\n\n",
           first);
    printf("%-24s%-22s  %-12s  %s\n", "", "        log bytes", "   slices", "  simulated seconds");
    printf("%-10s %-12s%7s %7s %7s  %6s %5s  %6s %6s %7s\n", "board", "application", "plain",
           "spec", "saved", "plain", "spec", "plain", "spec", "saved");
}

static bool print_pair(const struct pair *pair)
{
    const struct measurement *plain = &pair->plain;
    const struct measurement *speculated = &pair->speculated;
    printf("%-10s %-12s", board_name(pair->board), pair->application);
    if (speculated->status != STATUS_OK) {
        const struct measurement *failed = plain->status == STATUS_OK ? speculated : plain;
        printf("%s: %s\n", run_status_names[failed->status], failed->problem.message);
        return false;
    }
    printf("%7" PRIu64 " %7" PRIu64 " %6.1f%%  %6" PRIu64 " %5" PRIu64 "  %6.2f %6.2f %6.1f%%\n",
           plain->log_bytes, speculated->log_bytes,
           100 - 100 * (double)speculated->log_bytes / (double)plain->log_bytes, plain->slices,
           speculated->slices, plain->seconds, speculated->seconds,
           100 - 100 * speculated->seconds / plain->seconds);
    return true;
}

static void warn_if_stale(const struct pair *pair)
{
    if (pair->speculated.status == STATUS_OK && pair->speculated.log_bytes >= pair->plain.log_bytes)
        fprintf(stderr,
                "warning: the sub-paths of %s on %s are for another compiler's build; "
                "traces/subpaths/choose renews them\n",
                pair->application, board_name(pair->board));
}

static enum exit_status run(void *context, const struct word_list *operands, struct error *error)
{
    (void)operands;
    (void)error;
    const struct settings *settings = context;
    ARRAY(struct pair) pairs = {0};
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++)
        for (const char *const *name = application_names; *name; name++)
            if (settings->board == BOARD_UNKNOWN || settings->board == board)
                ARRAY_PUSH(pairs, (struct pair){.board = board,
                                                .application = *name,
                                                .first = (uint32_t)settings->first});
    parallel_run(&(struct jobs){"Running", pairs.count, measure_pair, pairs.items}, 0);

    print_heading(settings->first);
    bool all_sound = true;
    for (size_t i = 0; i < pairs.count; i++)
        all_sound &= print_pair(&pairs.items[i]);
    if (all_sound)
        printf("\nThe verifier accepted all %zu runs, and every log expands to the path that ran.\n"
               "Next: `cfasim run --app geiger`, `cfasim sweep` or `cfasim help`.\n",
               2 * pairs.count);
    for (size_t i = 0; i < pairs.count; i++)
        warn_if_stale(&pairs.items[i]);
    free(pairs.items);
    return all_sound ? EXIT_OK : EXIT_NEGATIVE;
}

static const struct flag flags[] = {
    {"--board", "BOARD", "Only this board", FLAG_BOARD, .offset = offsetof(struct settings, board)},
    {"--first", "N", "How many of the bundled sub-paths to use (8)", FLAG_NUMBER,
     .offset = offsetof(struct settings, first), .least = 1, .most = RUN_DEFAULT_DETECTORS},
    {0},
};

const struct command command_demo = {
    .name = "demo",
    .operands = "",
    .summary = "Run the six applications on both boards, with and without sub-paths",
    .example = "cfasim demo --board acfa --first 2",
    .groups = {{flags, 0}},
    .defaults = &(const struct settings){.first = RUN_DEFAULT_DETECTORS},
    .settings_size = sizeof(struct settings),
    .run = run,
};

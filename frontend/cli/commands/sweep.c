#include "frontend/sweep/sweep.h"

#include <inttypes.h>
#include <stdlib.h>

#include "emu/core/file.h"
#include "frontend/cli/selection_flags.h"
#include "frontend/report/figures.h"
#include "frontend/report/report.h"
#include "frontend/report/table.h"
#include "frontend/sweep/plan.h"

struct settings {
    struct sweep_request request;
    struct selection_settings selection;
    uint64_t jobs;
    const char *out;
    bool json;
};

static const struct output {
    const char *name;
    void (*write)(const struct sweep *sweep, FILE *stream);
} outputs[] = {
    {"report.html", report_write_html},
    {"sweep.csv", table_write_csv},
    {"sweep.json", table_write_json},
    {"summary.svg", figure_summary},
};

static bool write_outputs(const struct sweep *sweep, const char *folder, struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(outputs); i++) {
        char *path = memory_printf("%s/%s", folder, outputs[i].name);
        struct output_file file;
        ok = output_open(&file, path, error);
        if (ok) {
            outputs[i].write(sweep, file.stream);
            ok = output_commit(&file, error);
        }
        free(path);
    }
    return ok;
}

static void print_subject(const struct sweep *sweep, const struct subject *subject)
{
    uint32_t slice_bytes = sweep->slice_sizes[0];
    printf("%-10s %-16s %9" PRIu64, board_name(subject->board), subject->name,
           sweep_find(sweep, subject, slice_bytes, POLICY_BEST, 0)->measurement.log_bytes);
    for (enum policy policy = POLICY_TOP; policy <= POLICY_BEST; policy++) {
        if (!sweep->policies[policy])
            continue;
        const struct row *row =
            sweep_find(sweep, subject, slice_bytes, policy, sweep->selection.count);
        if (row->measurement.status == STATUS_OK)
            printf(" %9" PRIu64, row->measurement.log_bytes + row->blockmem_bytes);
        else
            printf(" %9s", "-");
    }
    putchar('\n');
}

static void print_summary(const struct sweep *sweep, const char *folder)
{
    printf("Log plus BlockMem in bytes, with up to %u sub-paths and %u-byte slices:\n\n",
           sweep->selection.count, sweep->slice_sizes[0]);
    printf("%-10s %-16s %9s", "board", "program", "none");
    for (enum policy policy = POLICY_TOP; policy <= POLICY_BEST; policy++)
        if (sweep->policies[policy])
            printf(" %9s", policy_names[policy]);
    putchar('\n');
    for (size_t i = 0; i < sweep->subjects.count; i++)
        print_subject(sweep, &sweep->subjects.items[i]);

    printf("\n%zu runs", sweep->rows.count);
    if (sweep_failures(sweep))
        printf(", of which %zu went wrong (the report says how)", sweep_failures(sweep));
    printf(". Open %s/report.html; the CSV and JSON are beside it.\n", folder);
}

static enum exit_status plan_and_run(const struct settings *settings,
                                     const struct word_list *images, struct sweep *sweep,
                                     struct error *error)
{
    if (!sweep_plan(sweep, &settings->request, images, error) ||
        !file_make_folder(settings->out, error))
        return EXIT_BAD_INPUT;
    enum run_status status;
    if (!sweep_run(sweep, &status, error))
        return status == STATUS_UNFINISHED ? EXIT_UNFINISHED : EXIT_BAD_INPUT;
    if (!write_outputs(sweep, settings->out, error))
        return EXIT_BAD_INPUT;
    if (settings->json)
        table_write_json(sweep, stdout);
    else
        print_summary(sweep, settings->out);
    return EXIT_OK;
}

static enum exit_status run(void *context, const struct word_list *operands, struct error *error)
{
    const struct settings *settings = context;
    struct sweep sweep = {.selection = selection_from_settings(&settings->selection),
                          .threads = (unsigned)settings->jobs};
    enum exit_status status = plan_and_run(settings, operands, &sweep, error);
    sweep_free(&sweep);
    return status;
}

#define FIELD(name) .offset = offsetof(struct settings, name)

static const struct flag flags[] = {
    {"--app", "NAME,...", "Bundled applications (all, unless images are given)", FLAG_LIST,
     FIELD(request.applications)},
    {"--board", "BOARD,...", "Boards (both)", FLAG_LIST, FIELD(request.boards)},
    {"--policy", "POLICY,...", "Of top, minimize, select, static and best (all)", FLAG_LIST,
     FIELD(request.policies)},
    {"--slice-bytes", "N,...", "CFLog sizes; the charts are of the first (256)", FLAG_LIST,
     FIELD(request.slice_sizes)},
    {"--learn", "N", "Learn from N seeded sets of sensor inputs as well (0)", FLAG_NUMBER,
     FIELD(request.learn), .most = 100},
    {"--unseen", "N", "Score each choice on N other sets of sensor inputs (3)", FLAG_NUMBER,
     FIELD(request.unseen), .most = 100},
    {"--unseen-stimulus", "FILE", "Score each choice on this stimulus; may be repeated", FLAG_LIST,
     FIELD(request.unseen_stimuli)},
    {"--out", "DIR", "Where the report, CSV and JSON go (sweep)", FLAG_TEXT, FIELD(out)},
    {"--json", NULL, "Print the JSON in place of the table", FLAG_SWITCH, FIELD(json)},
    {"--jobs", "N", "How many runs at once (one for each core)", FLAG_NUMBER, FIELD(jobs),
     .least = 1, .most = 1024},
    {"--level", "LEVEL", "The applications' optimisation level: 0, 2 or s (s)", FLAG_TEXT,
     FIELD(request.run.level)},
    {"--sensor", "NAME", "Wire this application's sensor to the images", FLAG_TEXT,
     FIELD(request.run.sensor)},
    {"--set", "NAME=VALUE", "An input of the sensor; may be repeated", FLAG_LIST,
     FIELD(request.run.assignments)},
    {"--stimulus", "FILE", "Pin and serial input; may be repeated", FLAG_LIST,
     FIELD(request.run.stimuli)},
    {"--repeat-rule", "RULE", "acfa: what the repeat unit remembers (rtl)", FLAG_CHOICE,
     FIELD(request.run.repeat_rule), .choices = repeat_rule_names},
    {"--mend-errata", NULL, "acfa: hardware that loses no evidence", FLAG_SWITCH,
     FIELD(request.run.mend_errata)},
    {"--max-cycles", "N", "Give up on a run after N cycles", FLAG_NUMBER,
     FIELD(request.run.max_cycles), .least = 1, .most = INT64_MAX},
    {0},
};

const struct command command_sweep = {
    .name = "sweep",
    .operands = "[IMAGE...]",
    .summary = "Measure log size and time over programs, boards, policies and counts",
    .example = "cfasim sweep --app gps,mouse --policy top,best --slice-bytes 256,512 --out results",
    .groups = {{flags, 0}, {selection_flags, offsetof(struct settings, selection)}},
    .most_operands = WORD_LIST_MAX,
    .defaults =
        &(const struct settings){.request = {.unseen = FLAG_UNSET, .run = RUN_FLAGS_DEFAULTS},
                                 .selection = SELECTION_DEFAULTS,
                                 .out = "sweep"},
    .settings_size = sizeof(struct settings),
    .run = run,
};

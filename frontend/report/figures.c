#include "frontend/report/figures.h"

#include <math.h>

/* The paper's figures. It times whole runs with two sub-paths. */
enum { PAPER_LATENCY_COUNT = 2, PAPER_MOST_SUBPATHS = 8 };
enum { FIRST_LUTS = 190, FURTHER_LUTS = 85, FIRST_FLIP_FLOPS = 107, FURTHER_FLIP_FLOPS = 49 };
static const double paper_gateway_microseconds[PAPER_MOST_SUBPATHS + 1] = {
    [0] = 4.4, [1] = 7.6, [8] = 20.8};

static const char *const policy_colours[POLICY_COUNT] = {
    [POLICY_TOP] = COLOUR_ORANGE,  [POLICY_MINIMIZE] = COLOUR_GREEN, [POLICY_SELECT] = COLOUR_PINK,
    [POLICY_STATIC] = COLOUR_GREY, [POLICY_BEST] = COLOUR_BLUE,
};

static const struct row *leading_row(const struct sweep *sweep, const struct subject *subject,
                                     uint32_t count)
{
    return sweep_find(sweep, subject, sweep->slice_sizes[0], sweep_leading_policy(sweep), count);
}

static const char *failure_of(const struct row *row)
{
    enum run_status status = row->measurement.status;
    return status == STATUS_OK ? NULL : run_status_names[status];
}

static double total_bytes(const struct row *row)
{
    return failure_of(row) ? NAN : (double)(row->measurement.log_bytes + row->blockmem_bytes);
}

void figure_summary(const struct sweep *sweep, FILE *stream)
{
    char title[128];
    snprintf(title, sizeof title, "What is left of each log with up to %u sub-paths (policy %s)",
             sweep->selection.count, policy_names[sweep_leading_policy(sweep)]);
    struct chart chart = {
        .title = title,
        .unit = UNIT_PERCENT,
        .series = {{"log", COLOUR_BLUE}, {"BlockMem", COLOUR_ORANGE}, {"saved", COLOUR_PALE}}};
    for (size_t i = 0; i < sweep->subjects.count; i++) {
        const struct subject *subject = &sweep->subjects.items[i];
        const struct row *row = leading_row(sweep, subject, sweep->selection.count);
        double baseline = total_bytes(leading_row(sweep, subject, 0));
        struct category *bar = chart_add(&chart, "%s", subject->name);
        bar->group = board_name(subject->board);
        if ((bar->failure = failure_of(row)))
            continue;
        double left = 100 * total_bytes(row) / baseline;
        bar->values[1] = 100 * row->blockmem_bytes / baseline;
        bar->values[0] = left - bar->values[1];
        bar->values[2] = fmax(0, 100 - left);
        snprintf(bar->note, sizeof bar->note, "%.1f%%: %s of %s", left,
                 number_exact(total_bytes(row), UNIT_NONE).text,
                 number_exact(baseline, UNIT_BYTES).text);
    }
    chart_draw_rows(&chart, stream);
    chart_free(&chart);
}

static void fill_sizes(const struct sweep *sweep, const struct subject *subject,
                       struct chart *chart)
{
    *chart = (struct chart){.title = subject->name,
                            .axis = "sub-paths allowed",
                            .unit = UNIT_BYTES,
                            .series = {{"log", COLOUR_BLUE}, {"BlockMem", COLOUR_ORANGE}}};
    for (uint32_t count = 0; count <= sweep->selection.count; count++) {
        const struct row *row = leading_row(sweep, subject, count);
        struct category *column = chart_add(chart, "%u", count);
        if ((column->failure = failure_of(row)))
            continue;
        column->values[0] = (double)row->measurement.log_bytes;
        column->values[1] = row->blockmem_bytes;
    }
}

static void fill_by_policy(const struct sweep *sweep, const struct subject *subject,
                           double (*value_of)(const struct row *row), struct chart *chart)
{
    *chart = (struct chart){.title = subject->name,
                            .axis = "sub-paths allowed",
                            .unit = UNIT_BYTES,
                            .logarithmic = true};
    for (uint32_t count = 0; count <= sweep->selection.count; count++) {
        struct category *point = chart_add(chart, "%u", count);
        size_t series = 0;
        for (enum policy policy = POLICY_TOP; policy <= POLICY_BEST; policy++) {
            if (!sweep->policies[policy])
                continue;
            chart->series[series] = (struct series){policy_names[policy], policy_colours[policy]};
            point->values[series++] =
                value_of(sweep_find(sweep, subject, sweep->slice_sizes[0], policy, count));
        }
    }
}

static void fill_policies(const struct sweep *sweep, const struct subject *subject,
                          struct chart *chart)
{
    fill_by_policy(sweep, subject, total_bytes, chart);
}

static double mean_unseen_bytes(const struct row *row)
{
    size_t inputs = subject_unseen_inputs(row->subject);
    if (!inputs || row->unseen_losses || row->measurement.status == STATUS_NOT_RUN)
        return NAN;
    return (double)row->unseen_log_bytes / (double)inputs + row->blockmem_bytes;
}

static void fill_unseen(const struct sweep *sweep, const struct subject *subject,
                        struct chart *chart)
{
    fill_by_policy(sweep, subject, mean_unseen_bytes, chart);
}

static void fill_slice_sizes(const struct sweep *sweep, const struct subject *subject,
                             struct chart *chart)
{
    *chart =
        (struct chart){.title = subject->name,
                       .axis = "slice bytes",
                       .unit = UNIT_SECONDS,
                       .series = {{"no sub-paths", COLOUR_GREY}, {"with sub-paths", COLOUR_BLUE}}};
    for (size_t i = 0; i < sweep->slice_size_count; i++) {
        struct category *point = chart_add(chart, "%u", sweep->slice_sizes[i]);
        for (uint32_t with = 0; with < 2; with++) {
            const struct row *row =
                sweep_find(sweep, subject, sweep->slice_sizes[i], sweep_leading_policy(sweep),
                           with * sweep->selection.count);
            point->values[with] = failure_of(row) ? NAN : row->measurement.seconds;
        }
    }
}

const struct panel panel_sizes = {fill_sizes, chart_draw_columns};
const struct panel panel_policies = {fill_policies, chart_draw_lines};
const struct panel panel_unseen = {fill_unseen, chart_draw_lines};
const struct panel panel_slice_sizes = {fill_slice_sizes, chart_draw_lines};

static void add_latency(struct chart *chart, const struct row *row)
{
    struct category *bar =
        chart_add(chart, "%u sub-path%s", row->count, row->count == 1 ? "" : "s");
    bar->group = row->subject->name;
    if ((bar->failure = failure_of(row)))
        return;
    const struct measurement *run = &row->measurement;
    for (size_t i = 0; i < PHASE_COUNT; i++)
        bar->values[i] = run->phase_seconds[i];

    /* The first two phases are mostly too short to see. */
    double logging = run->phase_seconds[PHASE_LOGGING];
    snprintf(bar->note, sizeof bar->note, "%s (application %s%s%s)",
             number_exact(run->seconds, UNIT_SECONDS).text,
             number_exact(run->phase_seconds[PHASE_APPLICATION], UNIT_SECONDS).text,
             logging > 0 ? ", logging " : "",
             logging > 0 ? number_exact(logging, UNIT_SECONDS).text : "");
}

void figure_latency(const struct sweep *sweep, enum board_id board, FILE *stream)
{
    static const char *const colours[] = {COLOUR_RED, COLOUR_GREEN, COLOUR_ORANGE, COLOUR_SKY};
    struct chart chart = {.title = board_name(board), .unit = UNIT_SECONDS};
    for (size_t i = 0; i < PHASE_COUNT; i++)
        chart.series[i] = (struct series){phase_names[i], colours[i]};

    uint32_t most = sweep->selection.count;
    for (size_t i = 0; i < sweep->subjects.count; i++) {
        const struct subject *subject = &sweep->subjects.items[i];
        for (uint32_t count = 0; subject->board == board && count <= most; count++)
            if (count == 0 || count == PAPER_LATENCY_COUNT || count == most)
                add_latency(&chart, leading_row(sweep, subject, count));
    }
    if (chart.categories.count)
        chart_draw_rows(&chart, stream);
    chart_free(&chart);
}

/* Over the runs that had exactly that many sub-paths, whichever policy chose them. */
static double gateway_microseconds(const struct sweep *sweep, uint32_t subpaths)
{
    double seconds = 0;
    uint64_t calls = 0;
    for (size_t i = 0; i < sweep->rows.count; i++) {
        const struct row *row = &sweep->rows.items[i];
        if (row->subpaths != subpaths || failure_of(row))
            continue;
        seconds += row->measurement.phase_seconds[PHASE_LOGGING];
        calls += row->measurement.gateway_calls;
    }
    return calls ? 1e6 * seconds / (double)calls : NAN;
}

void figure_gateway_time(const struct sweep *sweep, struct chart *chart)
{
    *chart = (struct chart){.title = "Microseconds in a gateway call",
                            .axis = "sub-paths in force",
                            .unit = UNIT_MICROSECONDS,
                            .series = {{"these runs", COLOUR_BLUE}, {"the paper's", COLOUR_RED}}};
    for (uint32_t count = 0; count <= MAX(sweep->selection.count, PAPER_MOST_SUBPATHS); count++) {
        struct category *point = chart_add(chart, "%u", count);
        point->values[0] = gateway_microseconds(sweep, count);
        if (count <= PAPER_MOST_SUBPATHS && paper_gateway_microseconds[count] > 0)
            point->values[1] = paper_gateway_microseconds[count];
    }
}

void figure_hardware_cost(struct chart *chart)
{
    *chart = (struct chart){.title = "Hardware (the paper's estimate)",
                            .axis = "block detectors",
                            .series = {{"LUTs", COLOUR_RED}, {"flip-flops", COLOUR_ORANGE}}};
    for (unsigned further = 0; further < PAPER_MOST_SUBPATHS; further++) {
        struct category *point = chart_add(chart, "%u", further + 1);
        point->values[0] = FIRST_LUTS + FURTHER_LUTS * further;
        point->values[1] = FIRST_FLIP_FLOPS + FURTHER_FLIP_FLOPS * further;
    }
}

#include "frontend/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

#include "emu/image/image.h"
#include "frontend/sweep/parallel.h"
#include "speccfa/select/static.h"

size_t subject_unseen_inputs(const struct subject *subject)
{
    size_t unseen = 0;
    for (size_t i = 0; i < subject->inputs.count; i++)
        unseen += subject->inputs.items[i].is_unseen;
    return unseen;
}

static void record_input(void *context, size_t index)
{
    struct sweep *sweep = context;
    struct subject *subject = sweep->subjects.items;
    for (; index >= subject->inputs.count; subject++)
        index -= subject->inputs.count;
    struct input *input = &subject->inputs.items[index];
    input->spec->slice_bytes = sweep->slice_sizes[0];
    measure_baseline(input->spec, input->seed, &input->measurement, &subject->recordings[index]);
}

static bool record_inputs(struct sweep *sweep, enum run_status *status, struct error *error)
{
    struct jobs jobs = {.label = "Recording", .work = record_input, .context = sweep};
    for (size_t i = 0; i < sweep->subjects.count; i++) {
        struct subject *subject = &sweep->subjects.items[i];
        subject->recordings = memory_new(subject->inputs.count, sizeof *subject->recordings);
        jobs.count += subject->inputs.count;
    }
    parallel_run(&jobs, sweep->threads);

    for (size_t i = 0; i < sweep->subjects.count; i++) {
        const struct subject *subject = &sweep->subjects.items[i];
        for (size_t j = 0; j < subject->inputs.count; j++) {
            const struct measurement *measurement = &subject->inputs.items[j].measurement;
            *status = measurement->status;
            if (*status == STATUS_OK)
                continue;
            *error = measurement->problem;
            return error_prefix(error, "%s on %s, input %zu, without sub-paths: %s", subject->name,
                                board_name(subject->board), j + 1, run_status_names[*status]);
        }
    }
    return true;
}

static struct log_rules rules_of(const struct run_spec *spec)
{
    return (struct log_rules){spec->slice_bytes, spec->repeat_rule, spec->mend_errata};
}

static bool choose(const struct sweep *sweep, const struct row *row, struct run_spec *spec,
                   struct error *error)
{
    const struct subject *subject = row->subject;
    struct selection selection = sweep->selection;
    selection.policy = row->policy;
    selection.count = row->count;
    selection.rules = rules_of(spec);
    if (row->policy != POLICY_STATIC)
        return select_subpaths(&selection, subject->recordings,
                               subject->inputs.count - subject_unseen_inputs(subject),
                               &spec->subpaths, error);

    struct image image = {0};
    bool ok = run_spec_load_image(spec, &image, error) &&
              select_static(&selection, &image, spec->board, &spec->subpaths, error);
    image_free(&image);
    return ok;
}

static void keep_choice(struct row *row, const struct subpaths *subpaths)
{
    row->choice = memory_copy(subpaths, sizeof *subpaths);
    row->subpaths = subpaths->count;
    row->blockmem_bytes = subpaths_bytes(subpaths);
    size_t size;
    FILE *stream = open_memstream(&row->subpath_text, &size);
    if (!stream)
        abort();
    subpaths_print(subpaths, row->subject->board, stream);
    fclose(stream);
}

static void score_on_unseen(struct row *row, const struct run_spec *spec)
{
    const struct subject *subject = row->subject;
    struct log_rules rules = rules_of(spec);
    struct cflog log = {0};
    for (size_t i = 0; i < subject->inputs.count; i++) {
        if (!subject->inputs.items[i].is_unseen)
            continue;
        struct error loss;
        compress_apply(&subject->recordings[i], &spec->subpaths, &rules, &log);
        row->unseen_log_bytes += log.entries.count * sizeof(uint32_t);
        row->unseen_losses +=
            !compress_check(&subject->recordings[i], &spec->subpaths, &log, &loss);
    }
    cflog_free(&log);
}

static struct run_spec *spec_of(const struct row *row)
{
    struct run_spec *spec = run_spec_copy(row->subject->inputs.items[0].spec);
    spec->slice_bytes = row->slice_bytes;
    spec->detectors = MAX(spec->detectors, row->count);
    spec->has_subpaths = true;
    return spec;
}

static void choose_for_row(void *context, size_t index)
{
    const struct sweep *sweep = context;
    struct row *row = &sweep->rows.items[index];
    struct run_spec *spec = spec_of(row);
    row->measurement.status = STATUS_NOT_RUN;
    if (!row->count || choose(sweep, row, spec, &row->measurement.problem)) {
        keep_choice(row, &spec->subpaths);
        score_on_unseen(row, spec);
    }
    run_spec_destroy(spec);
}

/* Policies often agree, and equal choices give equal runs. */
static const struct row *first_with_same_choice(const struct sweep *sweep, const struct row *row)
{
    const struct row *first = sweep_find(sweep, row->subject, row->slice_bytes, row->policy, 0);
    while (!first->subpath_text || strcmp(first->subpath_text, row->subpath_text) != 0)
        first++;
    return first;
}

static void measure_row(void *context, size_t index)
{
    const struct sweep *sweep = context;
    struct row *row = &sweep->rows.items[index];
    if (!row->choice || first_with_same_choice(sweep, row) != row)
        return;
    const struct input *input = row->subject->inputs.items;
    if (!row->count && row->slice_bytes == input->spec->slice_bytes) {
        row->measurement = input->measurement;
        return;
    }
    struct run_spec *spec = spec_of(row);
    spec->subpaths = *row->choice;
    measure_speculation(spec, row->subject->recordings, &row->measurement);
    run_spec_destroy(spec);
}

static void measure_rows(struct sweep *sweep)
{
    struct row *rows = sweep->rows.items;
    size_t count = sweep->rows.count;
    parallel_run(&(struct jobs){"Choosing", count, choose_for_row, sweep}, sweep->threads);
    parallel_run(&(struct jobs){"Measuring", count, measure_row, sweep}, sweep->threads);
    for (size_t i = 0; i < count; i++)
        if (rows[i].choice)
            rows[i].measurement = first_with_same_choice(sweep, &rows[i])->measurement;
}

static void add_rows(struct sweep *sweep, const struct subject *subject, uint32_t slice_bytes)
{
    struct row row = {.subject = subject, .slice_bytes = slice_bytes};
    ARRAY_PUSH(sweep->rows, row);
    for (row.policy = POLICY_TOP; row.policy <= POLICY_BEST; row.policy++)
        for (row.count = 1; sweep->policies[row.policy] && row.count <= sweep->selection.count;
             row.count++)
            ARRAY_PUSH(sweep->rows, row);
}

bool sweep_run(struct sweep *sweep, enum run_status *status, struct error *error)
{
    if (!record_inputs(sweep, status, error))
        return false;
    for (size_t i = 0; i < sweep->subjects.count; i++)
        for (size_t j = 0; j < sweep->slice_size_count; j++)
            add_rows(sweep, &sweep->subjects.items[i], sweep->slice_sizes[j]);
    measure_rows(sweep);
    return true;
}

void sweep_free(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->subjects.count; i++) {
        struct subject *subject = &sweep->subjects.items[i];
        for (size_t j = 0; j < subject->inputs.count; j++) {
            run_spec_destroy(subject->inputs.items[j].spec);
            if (subject->recordings)
                recording_free(&subject->recordings[j]);
        }
        free(subject->recordings);
        free(subject->inputs.items);
        free(subject->name);
    }
    for (size_t i = 0; i < sweep->rows.count; i++) {
        free(sweep->rows.items[i].choice);
        free(sweep->rows.items[i].subpath_text);
    }
    free(sweep->subjects.items);
    free(sweep->rows.items);
}

const struct row *sweep_find(const struct sweep *sweep, const struct subject *subject,
                             uint32_t slice_bytes, enum policy policy, uint32_t count)
{
    const struct row *row = sweep->rows.items;
    while (row->subject != subject || row->slice_bytes != slice_bytes || row->count != count ||
           (count && row->policy != policy))
        row++;
    return row;
}

enum policy sweep_leading_policy(const struct sweep *sweep)
{
    enum policy policy = sweep->policies[POLICY_BEST] ? POLICY_BEST : POLICY_TOP;
    while (!sweep->policies[policy])
        policy++;
    return policy;
}

size_t sweep_failures(const struct sweep *sweep)
{
    size_t failures = 0;
    for (size_t i = 0; i < sweep->rows.count; i++)
        failures += sweep->rows.items[i].measurement.status != STATUS_OK;
    return failures;
}

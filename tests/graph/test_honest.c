/* No false alarm, and no foreign edge let through, on the logs of real runs. */
#include "emu/core/random.h"
#include "speccfa/entry.h"
#include "speccfa/select/static.h"
#include "tests/graph/subject.h"

enum { FOREIGN_EDGES = 80 };

static struct error error;

static struct path *open_path(const struct subject *subject)
{
    struct path_config config = {.board = subject->spec->board,
                                 .image = &subject->image,
                                 .mend_errata = subject->spec->mend_errata};
    struct path *path = path_create(&config, &error);
    assert_ok(path, error);
    return path;
}

/* A Secure world's log comes from the code that compress uses, and each of its slices costs a
 * signature, so only the last count is run there. */
static void make_log(const struct subject *subject, const struct recording *baseline,
                     struct cflog *log)
{
    const struct run_spec *spec = subject->spec;
    if (spec->board == BOARD_ACFA || spec->subpaths.count == RUN_DEFAULT_DETECTORS)
        require(subject_run(subject, log), "%s: the audit is incomplete", subject->name);
    else
        compress_apply(baseline, &spec->subpaths,
                       &(struct log_rules){.slice_bytes = spec->slice_bytes}, log);
}

static void check_speculation(const struct subject *subject, const struct recording *baseline,
                              struct path *path)
{
    struct subpaths *subpaths = &subject->spec->subpaths;
    struct selection selection = selection_defaults(POLICY_BEST, RUN_DEFAULT_DETECTORS);
    selection.nested = true;
    selection.effort = 0;
    assert_ok(select_subpaths(&selection, baseline, 1, subpaths, &error), error);
    require(subpaths->count == RUN_DEFAULT_DETECTORS, "%s: only %u sub-paths", subject->name,
            subpaths->count);

    struct cflog log = {0};
    for (subpaths->count = 0; subpaths->count <= RUN_DEFAULT_DETECTORS; subpaths->count++) {
        make_log(subject, baseline, &log);
        struct judgement judgement = subject_judge_by(subject, &log, path);
        assert_accepted(*subject, judgement);
        assert_int_equal(judgement.position.transfers, baseline->transfers.count);
    }
    assert_true(log.entries.count < baseline->transfers.count);
    subpaths->count = 0;
    cflog_free(&log);
}

/* Returns and interrupts have no edges, so whatever could be one counts as in the graph. */
static bool is_in_graph(const struct graph *graph, uint32_t entry)
{
    bool is_acfa = graph->board == BOARD_ACFA;
    uint32_t destination = is_acfa ? entry_destination(entry) : entry;
    const struct function *function = graph_function_at(graph, destination);
    if (function && function->is_handler && function->start == destination)
        return true;
    const struct block *from = graph_block_at(graph, entry_source(entry));
    bool may_return = !is_acfa || (from && from->flow == FLOW_RETURN);
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const struct block *block = &graph->blocks.items[i];
        if (block->entry == entry ||
            (may_return && block->flow == FLOW_CALL && block->end == destination))
            return true;
    }
    for (size_t i = 0; i < graph->edges.count; i++)
        if (graph->edges.items[i].entry == entry)
            return true;
    return false;
}

/* Between real instructions, and half of the time from the very one that is due. */
static uint32_t make_foreign_edge(const struct graph *graph, uint32_t due, uint64_t *random)
{
    const uint32_t *instructions = graph->instructions.items;
    uint32_t count = (uint32_t)graph->instructions.count;
    uint32_t entry;
    do {
        uint32_t source =
            random_below(random, 2) ? entry_source(due) : instructions[random_below(random, count)];
        entry = instructions[random_below(random, count)];
        if (graph->board == BOARD_ACFA)
            entry = entry_make((uint16_t)source, (uint16_t)entry);
    } while (is_in_graph(graph, entry));
    return entry;
}

static void check_foreign_edges(const struct subject *subject, const struct recording *baseline,
                                struct path *path)
{
    const struct graph *graph = path_graph(path);
    const uint32_t *honest = baseline->transfers.items;
    uint32_t count = (uint32_t)baseline->transfers.count;
    uint64_t random = count;
    struct recording forged = {.board = baseline->board};
    ARRAY_RESERVE(forged.transfers, count + 1);
    struct cflog log = {0};
    for (uint32_t i = 0; i < FOREIGN_EDGES; i++) {
        /* The first four are put before, and in place of, the first transfer and the last. */
        uint32_t at = i < 4 ? i / 2 * (count - 1) : random_below(&random, count);
        uint32_t replaced = i % 2;
        uint32_t edge = make_foreign_edge(graph, honest[at], &random);
        memcpy(forged.transfers.items, honest, at * sizeof *honest);
        forged.transfers.items[at] = edge;
        memcpy(forged.transfers.items + at + 1, honest + at + replaced,
               (count - at - replaced) * sizeof *honest);
        forged.transfers.count = count + 1 - replaced;
        compress_apply(
            &forged, &subject->spec->subpaths,
            &(struct log_rules){.slice_bytes = subject->spec->slice_bytes, .mend_errata = true},
            &log);

        struct judgement judgement = subject_judge_by(subject, &log, path);
        require(judgement.result.verdict == VERDICT_REJECTED &&
                    judgement.position.has_bad_transfer && judgement.position.transfers == at &&
                    judgement.position.destination ==
                        (graph->board == BOARD_ACFA ? entry_destination(edge) : edge),
                "%s: %08x at %u: %s", subject->name, edge, at, judgement.result.rejection.reason);
    }
    cflog_free(&log);
    recording_free(&forged);
}

/* Returns the log's size with them, as a share of the baseline's. */
static double check_static_policy(const struct subject *subject, const struct recording *baseline)
{
    enum board_id board = subject->spec->board;
    struct subpaths *subpaths = &subject->spec->subpaths;
    struct selection selection = selection_defaults(POLICY_STATIC, RUN_DEFAULT_DETECTORS);
    assert_ok(select_static(&selection, &subject->image, board, subpaths, &error), error);
    struct cflog log = {0};
    compress_apply(baseline, subpaths, &selection.rules, &log);
    double share = (double)log.entries.count / (double)baseline->transfers.count;
    cflog_free(&log);
    return share;
}

static void check_board(enum board_id board)
{
    double shares = 0;
    unsigned count = 0;
    for (const char *const *name = application_names; *name; name++) {
        for (size_t level = 0; level < COUNT_OF(levels); level++, count++) {
            struct subject subject = subject_open(board, *name, levels[level]);
            struct path *path = open_path(&subject);
            struct cflog log = {0};
            struct recording baseline = {0};
            subject.spec->slice_bytes = 16384;
            assert_true(subject_run(&subject, &log));
            assert_ok(recording_from_log(&baseline, &log, &error), error);
            subject.spec->slice_bytes = RUN_DEFAULT_SLICE_BYTES;

            check_speculation(&subject, &baseline, path);
            check_foreign_edges(&subject, &baseline, path);
            shares += check_static_policy(&subject, &baseline);
            check_foreign_edges(&subject, &baseline, path);

            recording_free(&baseline);
            cflog_free(&log);
            path_destroy(path);
            subject_close(&subject);
        }
    }
    require(shares / count < 0.8, "static sub-paths leave %.2f of a log", shares / count);
}

TEST(the_applications_on_acfa)
{
    check_board(BOARD_ACFA);
}

TEST(the_applications_on_stm32l552)
{
    check_board(BOARD_STM32L552);
}

/* The slice size moves each trigger against the interrupts. */
TEST(interrupts_are_accepted_unless_the_hardware_lost_transfers)
{
    unsigned losses = 0;
    struct cflog log = {0};
    for (size_t level = 0; level < COUNT_OF(levels); level++) {
        struct subject subject = subject_open(BOARD_ACFA, "interrupts", levels[level]);
        for (uint32_t bytes = 32; bytes < 160; bytes += 4) {
            subject.spec->slice_bytes = bytes;
            subject.spec->mend_errata = bytes % 16 == 0;
            bool is_complete = subject_run(&subject, &log);
            struct judgement judgement = subject_judge(&subject, &log, NULL);
            if (is_complete)
                assert_accepted(subject, judgement);
            else
                assert_rejected(judgement, "lost-transfers", "erratum E1");
            losses += !is_complete;
        }
        subject_close(&subject);
    }
    cflog_free(&log);
    assert_in_range(losses, 1, 71);
}

/* Also without symbols, where functions are known only by how they are called. */
static void check_program(enum board_id board, const char *name)
{
    for (size_t level = 0; level < COUNT_OF(levels); level++) {
        struct subject subject = subject_open(board, name, levels[level]);
        subject.spec->mend_errata = board == BOARD_ACFA;
        struct path *path = open_path(&subject);
        struct cflog log = {0};
        struct recording baseline = {0};
        subject.spec->slice_bytes = 2048;
        assert_true(subject_run(&subject, &log));
        assert_ok(recording_from_log(&baseline, &log, &error), error);

        struct subject stripped = subject;
        stripped.name = format("%s, without symbols", subject.name);
        stripped.image.symbols.count = 0;
        struct judgement judgement = subject_judge(&stripped, &log, NULL);
        assert_accepted(stripped, judgement);

        check_speculation(&subject, &baseline, path);
        if (strcmp(name, "interrupts") != 0)
            check_foreign_edges(&subject, &baseline, path);
        recording_free(&baseline);
        cflog_free(&log);
        path_destroy(path);
        subject_close(&subject);
    }
}

TEST(every_shape_of_control_flow)
{
    check_program(BOARD_ACFA, "shapes");
    check_program(BOARD_STM32L552, "shapes");
    check_program(BOARD_ACFA, "interrupts");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_applications_on_acfa),
        cmocka_unit_test(the_applications_on_stm32l552),
        cmocka_unit_test(every_shape_of_control_flow),
        cmocka_unit_test(interrupts_are_accepted_unless_the_hardware_lost_transfers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

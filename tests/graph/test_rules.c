/* Each rule of the graph and of the walk, on programs/shapes.c. */
#include <sys/resource.h>

#include "emu/core/random.h"
#include "speccfa/entry.h"
#include "speccfa/select/static.h"
#include "tests/graph/subject.h"

static const enum board_id boards[] = {BOARD_ACFA, BOARD_STM32L552};

static struct error error;

struct run {
    struct subject subject;
    struct graph *graph;
    struct recording recording;
    struct cflog log;
};

static void open_run(struct run *run, enum board_id board, const char *level)
{
    *run = (struct run){.subject = subject_open(board, "shapes", level)};
    run->graph = graph_create(&run->subject.image, board, &error);
    assert_ok(run->graph, error);
    run->subject.spec->slice_bytes = 16384;
    assert_true(subject_run(&run->subject, &run->log));
    assert_ok(recording_from_log(&run->recording, &run->log, &error), error);
    run->subject.spec->slice_bytes = 64;
}

static void close_run(struct run *run)
{
    cflog_free(&run->log);
    recording_free(&run->recording);
    graph_destroy(run->graph);
    subject_close(&run->subject);
}

static void for_each_build(void (*check)(struct run *run))
{
    for (size_t board = 0; board < COUNT_OF(boards); board++) {
        for (size_t level = 0; level < COUNT_OF(levels); level++) {
            struct run run;
            open_run(&run, boards[board], levels[level]);
            check(&run);
            close_run(&run);
        }
    }
}

#define TEST_EACH_BUILD(name)                                                                      \
    static void name##_in(struct run *run);                                                        \
    TEST(name)                                                                                     \
    {                                                                                              \
        for_each_build(name##_in);                                                                 \
    }                                                                                              \
    static void name##_in(struct run *run)

static void make_log(struct run *run)
{
    const struct run_spec *spec = run->subject.spec;
    compress_apply(&run->recording, &spec->subpaths,
                   &(struct log_rules){.slice_bytes = spec->slice_bytes}, &run->log);
}

static struct judgement judge(struct run *run, const char *bound)
{
    make_log(run);
    return subject_judge(&run->subject, &run->log,
                         &(struct path_config){.bounds = &bound, .bound_count = bound != NULL});
}

static uint32_t destination_of(const struct run *run, uint32_t entry)
{
    return run->graph->board == BOARD_ACFA ? entry_destination(entry) : entry;
}

static void redirect(const struct run *run, uint32_t *entry, uint32_t destination)
{
    *entry += destination - destination_of(run, *entry);
}

/* The first transfer to a function. */
static uint32_t *find_call(const struct run *run, const char *function)
{
    uint32_t address = subject_address(&run->subject, function);
    for (size_t i = 0; i < run->recording.transfers.count; i++)
        if (destination_of(run, run->recording.transfers.items[i]) == address)
            return &run->recording.transfers.items[i];
    test_fail(__FILE__, __LINE__, "%s never calls %s", run->subject.name, function);
}

static const struct block *find_indirect(const struct run *run, const char *name)
{
    const struct function *function =
        graph_function_at(run->graph, subject_address(&run->subject, name));
    for (uint32_t i = 0; i < function->block_count; i++)
        if (run->graph->blocks.items[function->first_block + i].is_indirect)
            return &run->graph->blocks.items[function->first_block + i];
    test_fail(__FILE__, __LINE__, "%s: %s has no indirect transfer", run->subject.name, name);
}

/* The functions that a function's indirect transfer can lead into, one for each target. */
static void assert_targets(const struct run *run, const char *name, const char *expected)
{
    const struct block *block = find_indirect(run, name);
    const char *names = "";
    for (uint32_t i = 0; i < block->edge_count; i++) {
        const struct edge *edge = &graph_edges(run->graph, block)[i];
        if (edge->kind != EDGE_AFTER_CALL)
            names = format(
                "%s%s%s", names, *names ? " " : "",
                run->graph->functions.items[run->graph->blocks.items[edge->to].function].name);
    }
    require(strcmp(names, expected) == 0, "%s: %s leads to: %s", run->subject.name, name, names);
}

TEST_EACH_BUILD(indirect_transfers_have_real_targets)
{
    assert_targets(run, "call_through_table", "in_table_1 in_table_2 in_table_3");
    assert_targets(run, "call_through_variable",
                   "in_table_1 in_table_2 in_table_3 in_variable as_argument");
    assert_targets(run, "choose", "choose choose choose choose choose choose choose");
}

TEST_EACH_BUILD(a_pointer_to_another_function_is_rejected)
{
    redirect(run, find_call(run, "in_variable"), subject_address(&run->subject, "only_called"));
    assert_rejected(judge(run, NULL), "control-flow-graph", "went to only_called (shapes.c:");
    redirect(run, find_call(run, "in_table_2"), subject_address(&run->subject, "in_variable"));
    assert_rejected(judge(run, NULL), "control-flow-graph", "none of its 3 targets");
}

/* The return is to a place that the same function does return to, at another time. */
TEST_EACH_BUILD(a_return_to_another_caller_is_rejected_with_the_call_stack)
{
    uint32_t *entries = run->recording.transfers.items;
    size_t last = run->recording.transfers.count;
    while (destination_of(run, entries[--last]) != subject_address(&run->subject, "only_called"))
        continue;
    entries[last + 1] = find_call(run, "only_called")[1];

    struct judgement judgement = judge(run, NULL);
    assert_rejected(judgement, "shadow-stack", "the return at only_called+");
    const char *reason = judgement.result.rejection.reason;
    assert_contains(reason, "went to choose+");
    assert_contains(reason, "the shadow stack holds spin+");
    assert_contains(strstr(reason, "call stack"), "<- spin+");
    assert_contains(strstr(reason, "<- spin+"), "<- application+");
    assert_int_equal(judgement.position.transfers, last + 1);
    assert_int_equal(cflog_slice(&run->log, judgement.slice).entries[judgement.position.entry],
                     entries[last + 1]);
}

TEST_EACH_BUILD(a_log_ends_where_the_program_does)
{
    ARRAY_PUSH(run->recording.transfers, *find_call(run, "spin"));
    assert_rejected(judge(run, NULL), "end-of-path", "follows the end");
    run->recording.transfers.count -= 4;
    assert_rejected(judge(run, NULL), "end-of-path", "ends before the program does");
}

static const char *inner_loop(void)
{
    const char *source = read_text(SOURCE_DIR "/tests/graph/programs/shapes.c");
    unsigned line = 1;
    for (const char *at = strstr(source, "the inner loop"); at > source; at--)
        line += *at == '\n';
    return format("shapes.c:%u", line);
}

/* One pass of spin()'s inner loop. */
static void speculate_on_inner_loop(struct run *run)
{
    uint32_t *pass = find_call(run, "spin");
    while (destination_of(run, *pass) != subject_address(&run->subject, "only_called"))
        pass++;
    struct subpaths *subpaths = &run->subject.spec->subpaths;
    subpaths->count = 1;
    for (uint32_t *length = &subpaths->paths[0].length; *length == 0 || pass[*length] != *pass;
         ++*length)
        subpaths->paths[0].entries[*length] = pass[*length];
}

TEST_EACH_BUILD(a_bound_is_exact_and_counts_afresh_each_time)
{
    for (int speculates = 0; speculates < 2; speculates++) {
        struct judgement judgement = judge(run, "spin=4");
        assert_accepted(run->subject, judgement);
        assert_rejected(judge(run, "spin=3"), "loop-bound", "more than 3 times");
        judgement = judge(run, format("%s = 9", inner_loop()));
        assert_accepted(run->subject, judgement);
        assert_rejected(judge(run, format("%s=8", inner_loop())), "loop-bound",
                        "the loop at spin+");
        speculate_on_inner_loop(run);
    }
}

static long peak_kilobytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

TEST(a_count_of_four_billion_is_never_written_out)
{
    const uint32_t many = 4000000000;
    struct run run;
    open_run(&run, BOARD_ACFA, "s");
    run.subject.spec->slice_bytes = 16384;
    speculate_on_inner_loop(&run);
    struct judgement few = judge(&run, NULL);
    uint32_t *count = run.log.entries.items;
    require(count, "the log is empty");
    while (!entry_is_id(*count++))
        continue;
    uint64_t added = (uint64_t)(many - *count) * run.subject.spec->subpaths.paths[0].length;
    *count = many;

    long before = peak_kilobytes();
    struct judgement judgement = subject_judge(&run.subject, &run.log, NULL);
    assert_true(peak_kilobytes() - before < 8192);
    assert_accepted(run.subject, judgement);
    assert_int_equal(judgement.position.transfers, few.position.transfers + added);

    const char *bound = format("%s=%u", inner_loop(), many);
    struct path_config config = {.bounds = &bound, .bound_count = 1};
    judgement = subject_judge(&run.subject, &run.log, &config);
    assert_accepted(run.subject, judgement);
    bound = format("%s=%u", inner_loop(), many - 1);
    assert_rejected(subject_judge(&run.subject, &run.log, &config), "loop-bound", "3999999999");

    *count = 0;
    assert_rejected(subject_judge(&run.subject, &run.log, NULL), "log-format", "count of zero");
    close_run(&run);
}

TEST_EACH_BUILD(recursion_ends_with_the_devices_memory)
{
    uint32_t *call = find_call(run, "recurse") + 1;
    struct subpath *descent = &run->subject.spec->subpaths.paths[0];
    do
        descent->entries[descent->length] = call[descent->length];
    while (destination_of(run, call[descent->length++]) !=
           subject_address(&run->subject, "recurse"));
    run->subject.spec->subpaths.count = 1;

    bool is_acfa = run->graph->board == BOARD_ACFA;
    call[0] = ENTRY_ID + is_acfa;
    call[1] = is_acfa ? 4000000000 : UINT32_MAX;
    struct cflog log = {.board = run->graph->board};
    cflog_add_slice(&log, run->recording.transfers.items,
                    (size_t)(call + 2 - run->recording.transfers.items));
    run->subject.spec->slice_bytes = 0;
    assert_rejected(subject_judge(&run->subject, &log, NULL), "shadow-stack", "nests deeper");
    cflog_free(&log);
}

/* The slices of a run that ends in `entries` once it has called spin(), and then of a whole one. */
static struct judgement judge_after(struct run *run, const uint32_t *entries, size_t count,
                                    bool accept_resets)
{
    const uint32_t *transfers = run->recording.transfers.items;
    struct cflog log = {.board = BOARD_ACFA};
    cflog_add_slice(&log, transfers, (size_t)(find_call(run, "spin") + 1 - transfers));
    cflog_add_slice(&log, entries, count);
    cflog_add_slice(&log, transfers, run->recording.transfers.count);
    struct judgement judgement =
        subject_judge(&run->subject, &log, &(struct path_config){.accept_resets = accept_resets});
    cflog_free(&log);
    return judgement;
}

TEST(the_hardwares_own_records_are_checked)
{
    struct run run;
    open_run(&run, BOARD_ACFA, "s");
    run.subject.spec->slice_bytes = 0;
    uint16_t spin = (uint16_t)subject_address(&run.subject, "spin");
    uint32_t cut[] = {entry_make(ENTRY_TCB_LAST, spin), find_call(&run, "spin")[1] & 0xffff0000,
                      ENTRY_RESET};
    assert_rejected(judge_after(&run, cut + 2, 1, false), "reset", "due at spin+");
    assert_rejected(judge_after(&run, cut, 3, false), "reset", "due at spin+");
    assert_rejected(judge_after(&run, cut, 2, true), "control-flow-graph", "went to 0");
    struct judgement judgement = judge_after(&run, cut, 3, true);
    assert_accepted(run.subject, judgement);

    uint32_t entry = entry_make(ENTRY_TCB_LAST, (uint16_t)subject_address(&run.subject, "scan"));
    assert_rejected(judge_after(&run, &entry, 1, true), "control-flow-graph",
                    "the TCB returned to scan");
    entry = entry_make(spin, spin);
    assert_rejected(judge_after(&run, &entry, 1, true), "lost-transfers", "erratum E8");

    /* A handler must go back to the instruction that it interrupted. */
    uint16_t handler = (uint16_t)subject_address(&run.subject, "__unexpected_interrupt");
    uint32_t interrupt[] = {entry_make(spin, handler), entry_make(handler, spin), ENTRY_RESET};
    judgement = judge_after(&run, interrupt, 3, true);
    assert_accepted(run.subject, judgement);
    interrupt[1] += 2;
    assert_rejected(judge_after(&run, interrupt, 3, true), "shadow-stack", "return from interrupt");
    close_run(&run);
}

TEST_EACH_BUILD(static_subpaths_are_loops_first_and_within_the_budget)
{
    struct subpaths *subpaths = &run->subject.spec->subpaths;
    struct selection selection = selection_defaults(POLICY_STATIC, 3);
    assert_ok(select_static(&selection, &run->subject.image, run->graph->board, subpaths, &error),
              error);
    assert_int_equal(subpaths->count, 3);
    for (uint32_t i = 0; i < subpaths->count; i++) {
        const struct subpath *subpath = &subpaths->paths[i];
        const struct block *last =
            graph_block_at(run->graph, destination_of(run, subpath->entries[subpath->length - 1]));
        assert_int_not_equal(last->loop, GRAPH_NONE);
    }
    selection.count = SUBPATHS_MAX;
    selection.blockmem_bytes = 60;
    assert_ok(select_static(&selection, &run->subject.image, run->graph->board, subpaths, &error),
              error);
    assert_in_range(subpaths_bytes(subpaths), 40, 60);
}

/* Whatever bytes the code has, there is a verdict or an error, and it comes. */
TEST_EACH_BUILD(damaged_code_is_survived)
{
    struct image *image = &run->subject.image;
    uint64_t random = run->recording.transfers.count;
    unsigned rejections = 0;
    make_log(run);
    for (unsigned round = 0; round < 12; round++) {
        for (size_t i = 0; i < image->segments.count; i++) {
            const struct segment *segment = &image->segments.items[i];
            for (uint32_t left = segment->size / 256 * round; left; left--)
                segment->bytes[32 + random_below(&random, segment->size - 32)] =
                    (uint8_t)random_next(&random);
        }
        struct path *path =
            path_create(&(struct path_config){.board = run->graph->board, .image = image}, &error);
        rejections += !path || subject_judge_by(&run->subject, &run->log, path).result.verdict ==
                                   VERDICT_REJECTED;
        path_destroy(path);
        struct selection selection = selection_defaults(POLICY_STATIC, 8);
        struct subpaths subpaths;
        select_static(&selection, image, run->graph->board, &subpaths, &error);
    }
    assert_in_range(rejections, 6, 11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_count_of_four_billion_is_never_written_out),
        cmocka_unit_test(indirect_transfers_have_real_targets),
        cmocka_unit_test(a_pointer_to_another_function_is_rejected),
        cmocka_unit_test(a_return_to_another_caller_is_rejected_with_the_call_stack),
        cmocka_unit_test(a_log_ends_where_the_program_does),
        cmocka_unit_test(a_bound_is_exact_and_counts_afresh_each_time),
        cmocka_unit_test(recursion_ends_with_the_devices_memory),
        cmocka_unit_test(the_hardwares_own_records_are_checked),
        cmocka_unit_test(static_subpaths_are_loops_first_and_within_the_budget),
        cmocka_unit_test(damaged_code_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

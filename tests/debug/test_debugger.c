/* The debugger against runs of the same session that no debugger has touched. */
#include "cfa/debugger/disassembler.h"
#include "emu/core/random.h"
#include "tests/debug/rig.h"

enum { HISTORY = DEBUGGER_DEFAULT_HISTORY_BYTES, STOPS_CHECKED = 40 };

static struct fingerprint plain_end(enum board_id board)
{
    static struct fingerprint known[BOARD_STM32L552 + 1];
    if (known[board].cycles == 0) {
        struct rig *rig = rig_create(board);
        assert_int_equal(session_run(rig->session, NEVER), RUN_FINISHED);
        assert_int_equal(session_result(rig->session)->verifier.verdict, VERDICT_ACCEPTED);
        known[board] = rig_fingerprint(rig);
        rig_destroy(rig);
    }
    return known[board];
}

static void move(struct rig *rig, enum goal goal, enum direction direction, enum stop_reason reason)
{
    assert_int_equal(debugger_move(rig->debugger, goal, direction, NEVER).reason, reason);
}

static void run_to(struct rig *rig, const char *symbol)
{
    debugger_set_breakpoint(rig->debugger, rig_symbol(rig, symbol), true);
    move(rig, GOAL_BREAKPOINT, FORWARD, STOP_BREAKPOINT);
    debugger_clear_points(rig->debugger);
}

static struct rig *start_application(enum board_id board)
{
    struct rig *rig = rig_create(board);
    rig_debug(rig, HISTORY);
    run_to(rig, "application");
    return rig;
}

static void finish(struct rig *rig)
{
    debugger_clear_points(rig->debugger);
    move(rig, GOAL_BREAKPOINT, FORWARD, STOP_END);
}

static void go_back_and_forth(struct rig *rig, enum goal goal, size_t steps)
{
    struct fingerprint *states = memory_new(steps, sizeof *states);
    move(rig, goal, FORWARD, STOP_GOAL);
    for (size_t i = 0; i < steps; i++) {
        states[i] = rig_fingerprint(rig);
        move(rig, goal, FORWARD, STOP_GOAL);
    }
    struct fingerprint last = rig_fingerprint(rig);
    for (size_t i = steps; i-- > 0;) {
        move(rig, goal, BACKWARD, STOP_GOAL);
        assert_same_state(rig_fingerprint(rig), states[i]);
    }
    for (size_t i = 0; i < steps; i++)
        move(rig, goal, FORWARD, STOP_GOAL);
    assert_same_state(rig_fingerprint(rig), last);
    free(states);
}

BOARD_TEST(n_steps_back_and_n_forward_give_the_same_state)
{
    struct rig *rig = start_application(board);
    go_back_and_forth(rig, GOAL_INSTRUCTION, 100);
    go_back_and_forth(rig, GOAL_TRANSFER, 20);
    go_back_and_forth(rig, GOAL_MATCH, 10);

    /* Across the delivery of a slice. */
    move(rig, GOAL_SLICE, FORWARD, STOP_GOAL);
    for (int i = 0; i < 20; i++)
        move(rig, GOAL_INSTRUCTION, BACKWARD, STOP_GOAL);
    struct digest before = rig->slices;
    go_back_and_forth(rig, GOAL_INSTRUCTION, 40);
    assert_true(rig->slices.length > before.length);

    finish(rig);
    assert_same_state(rig_fingerprint(rig), plain_end(board));
    rig_destroy(rig);
}

/* The least history there can be, so that checkpoints are given up all the time. */
BOARD_TEST(debugging_changes_neither_cycles_nor_logs)
{
    struct rig *rig = rig_create(board);
    struct debugger *debugger = rig_debug(rig, 0);
    run_to(rig, "application");
    uint64_t first = rig_status(rig).cycles;
    struct watchpoint stack = {rig_register(rig, "sp") - 16, 8, WATCH_ACCESS};

    uint64_t random = 1;
    for (int i = 0; i < 120; i++) {
        uint64_t dice = random_next(&random);
        if (i % 20 == 19)
            debugger_seek(debugger, first + dice % (plain_end(board).cycles - first) / 2);
        if (i % 7 == 0)
            debugger_set_watchpoint(debugger, stack, dice >> 8 & 1);
        if (i % 11 == 0)
            debugger_set_breakpoint(debugger, rig_status(rig).pc, true);
        debugger_move(debugger, (enum goal)(dice % (GOAL_SLICE + 1)),
                      (dice >> 16) % 4 ? FORWARD : BACKWARD, (dice >> 24) % 10000);
        rig_fingerprint(rig);
    }
    finish(rig);
    assert_same_state(rig_fingerprint(rig), plain_end(board));
    assert_true(audit_is_complete(&session_result(rig->session)->audit));
    rig_destroy(rig);
}

/* With no budget to speak of, so that moves also end in the middle of sleep. */
static bool creep(struct rig *rig, enum goal goal, enum direction direction, uint64_t budget)
{
    struct stop stop;
    while ((stop = debugger_move(rig->debugger, goal, direction, budget)).reason == STOP_BUDGET)
        continue;
    return stop.reason == STOP_GOAL;
}

static void walk_both_ways(struct rig *rig, enum goal goal, size_t most_steps)
{
    ARRAY(struct fingerprint) states = {0};
    debugger_seek(rig->debugger, 0);
    bool is_at_goal = true;
    while (states.count < most_steps && (is_at_goal = creep(rig, goal, FORWARD, 3)))
        ARRAY_PUSH(states, rig_fingerprint(rig));
    for (size_t i = states.count - is_at_goal; i-- > 0;) {
        assert_true(creep(rig, goal, BACKWARD, 50));
        assert_same_state(rig_fingerprint(rig), states.items[i]);
    }
    free(states.items);
}

TEST(sleep_interrupts_and_resets_are_passed_in_both_directions)
{
    static const char *const vectors[] = {"sleep-1", "irq-2", "reset-blockmem"};
    for (size_t i = 0; i < COUNT_OF(vectors); i++) {
        struct rig *plain = rig_create_vector(vectors[i]);
        assert_int_equal(session_run(plain->session, NEVER), RUN_FINISHED);
        struct rig *rig = rig_create_vector(vectors[i]);
        rig_debug(rig, HISTORY);
        for (enum goal goal = GOAL_INSTRUCTION; goal <= GOAL_SLICE; goal++)
            walk_both_ways(rig, goal, 100);
        finish(rig);
        assert_same_state(rig_fingerprint(rig), rig_fingerprint(plain));
        rig_destroy(rig);
        rig_destroy(plain);
    }
}

/* Where moves should stop, by the numbers of instructions, as a plain observer sees it. */
struct witness {
    struct rig *rig;
    uint32_t breakpoint;
    bool transferred;
    ARRAY(uint64_t) transfers, breakpoints;
};

static void witness_instruction(void *context, uint32_t address)
{
    struct witness *witness = context;
    uint64_t number = rig_status(witness->rig).instructions;
    if (witness->transferred)
        ARRAY_PUSH(witness->transfers, number);
    witness->transferred = false;
    if (address == witness->breakpoint)
        ARRAY_PUSH(witness->breakpoints, number);
}

static void witness_transfer(void *context, uint32_t entry)
{
    (void)entry;
    ((struct witness *)context)->transferred = true;
}

static void check_stops(struct rig *rig, enum goal goal, enum stop_reason reason,
                        const uint64_t *numbers, size_t count)
{
    assert_true(count >= STOPS_CHECKED);
    for (size_t i = 0; i < STOPS_CHECKED; i++) {
        /* A small budget, as a window's frame has. */
        struct stop stop;
        while ((stop = debugger_move(rig->debugger, goal, FORWARD, 7)).reason == STOP_BUDGET)
            continue;
        assert_int_equal(stop.reason, reason);
        assert_int_equal(rig_status(rig).instructions, numbers[i]);
    }
    for (size_t i = STOPS_CHECKED - 1; i-- > 0;) {
        while (debugger_move(rig->debugger, goal, BACKWARD, 100).reason == STOP_BUDGET)
            continue;
        assert_int_equal(rig_status(rig).instructions, numbers[i]);
    }
}

BOARD_TEST(moves_stop_where_an_observer_says)
{
    struct rig *rig = start_application(board);
    uint64_t start = rig_status(rig).cycles;
    for (int i = 0; i < 3; i++)
        move(rig, GOAL_MATCH, FORWARD, STOP_GOAL);
    struct witness witness = {.rig = rig_create(board), .breakpoint = rig_status(rig).pc};
    struct observer observer = {
        .context = &witness, .instruction = witness_instruction, .transfer = witness_transfer};
    session_run(witness.rig->session, start);
    session_observe(witness.rig->session, &observer);
    while (witness.breakpoints.count < STOPS_CHECKED)
        assert_int_equal(session_run(witness.rig->session, rig_status(witness.rig).cycles + 1000),
                         RUN_GOING);

    debugger_seek(rig->debugger, start);
    check_stops(rig, GOAL_TRANSFER, STOP_GOAL, witness.transfers.items, witness.transfers.count);
    debugger_seek(rig->debugger, start);
    debugger_set_breakpoint(rig->debugger, witness.breakpoint, true);
    check_stops(rig, GOAL_BREAKPOINT, STOP_BREAKPOINT, witness.breakpoints.items,
                witness.breakpoints.count);

    free(witness.transfers.items);
    free(witness.breakpoints.items);
    rig_destroy(witness.rig);
    rig_destroy(rig);
}

static void count_instruction(void *context, uint32_t address)
{
    (void)address;
    ++*(uint64_t *)context;
}

/* The second rig's observer wants every instruction, so its trusted code is single-stepped. */
BOARD_TEST(skimming_trusted_code_misses_no_stop)
{
    static const enum goal goals[] = {GOAL_MATCH, GOAL_SLICE, GOAL_TRANSFER, GOAL_APPLICATION};
    struct rig *skimmed = rig_create(board);
    struct rig *stepped = rig_create(board);
    uint64_t seen = 0;
    struct observer counter = {.context = &seen, .instruction = count_instruction};
    session_observe(stepped->session, &counter);
    rig_debug(skimmed, HISTORY);
    rig_debug(stepped, HISTORY);
    for (size_t i = 0; i < COUNT_OF(goals); i++) {
        assert_int_equal(debugger_move(skimmed->debugger, goals[i], FORWARD, NEVER).reason,
                         debugger_move(stepped->debugger, goals[i], FORWARD, NEVER).reason);
        assert_same_state(rig_fingerprint(skimmed), rig_fingerprint(stepped));
    }
    assert_int_equal(seen, rig_status(stepped).instructions);
    rig_destroy(stepped);

    uint64_t middle = rig_status(skimmed).cycles / 4;
    debugger_seek(skimmed->debugger, middle);
    struct machine_status inside = rig_status(skimmed);
    assert_true(inside.trusted);
    debugger_seek(skimmed->debugger, middle - 50);
    debugger_set_breakpoint(skimmed->debugger, inside.pc, true);
    move(skimmed, GOAL_BREAKPOINT, FORWARD, STOP_BREAKPOINT);
    assert_true(rig_status(skimmed).instructions <= inside.instructions);
    rig_destroy(skimmed);
}

static int32_t distance_shown(const struct rig *rig)
{
    struct error error;
    int32_t distance;
    assert_ok(world_read_output(session_world(rig->session), "distance", &distance, &error), error);
    return distance;
}

BOARD_TEST(a_change_is_made_again_and_replaces_the_future)
{
    enum { DISTANCE = 0, FAR = 350 };
    struct rig *rig = start_application(board);
    uint64_t start = rig_status(rig).cycles;
    move(rig, GOAL_INSTRUCTION, FORWARD, STOP_GOAL);
    debugger_set_input(rig->debugger, DISTANCE, FAR);
    finish(rig);
    assert_int_equal(distance_shown(rig) / 100, FAR / 100);
    struct fingerprint changed = rig_fingerprint(rig);

    debugger_seek(rig->debugger, start);
    int32_t usual = world_input(session_world(rig->session), DISTANCE);
    assert_int_not_equal(usual, FAR);
    finish(rig);
    assert_same_state(rig_fingerprint(rig), changed);

    debugger_seek(rig->debugger, start);
    debugger_set_input(rig->debugger, DISTANCE, usual);
    assert_true(moment_equals(debugger_frontier(rig->debugger), debugger_now(rig->debugger)));
    finish(rig);
    assert_same_state(rig_fingerprint(rig), plain_end(board));
    rig_destroy(rig);
}

BOARD_TEST(history_has_two_ends)
{
    struct rig *rig = rig_create(board);
    rig_debug(rig, HISTORY);
    struct fingerprint first = rig_fingerprint(rig);
    move(rig, GOAL_INSTRUCTION, BACKWARD, STOP_START);
    finish(rig);
    move(rig, GOAL_INSTRUCTION, FORWARD, STOP_END);
    move(rig, GOAL_INSTRUCTION, BACKWARD, STOP_GOAL);
    assert_int_equal(session_result(rig->session)->end, RUN_GOING);
    assert_int_equal(rig_status(rig).instructions, plain_end(board).instructions - 1);
    move(rig, GOAL_INSTRUCTION, FORWARD, STOP_END);
    assert_same_state(rig_fingerprint(rig), plain_end(board));
    move(rig, GOAL_BREAKPOINT, BACKWARD, STOP_START);
    assert_same_state(rig_fingerprint(rig), first);
    rig_destroy(rig);
}

static void count_slice(void *context, const uint32_t *entries, size_t count)
{
    (void)entries, (void)count;
    ++*(uint64_t *)context;
}

BOARD_TEST(a_one_time_observer_sees_nothing_twice)
{
    uint64_t slices = 0;
    struct observer counter = {.context = &slices, .slice = count_slice};
    struct rig *rig = rig_create(board);
    debugger_observe_once(rig_debug(rig, HISTORY), &counter);
    debugger_seek(rig->debugger, plain_end(board).cycles - 1000);
    assert_true(slices > 0);
    debugger_seek(rig->debugger, 0);
    finish(rig);
    assert_int_equal(slices, session_result(rig->session)->slices);
    rig_destroy(rig);
}

BOARD_TEST(instructions_read_as_text)
{
    static const struct {
        enum board_id board;
        uint32_t size;
        uint8_t bytes[6];
        const char *text;
    } cases[] = {
        {BOARD_ACFA, 4, {0x3f, 0x40, 0x34, 0x12}, "#0x1234, r15"},
        {BOARD_STM32L552, 2, {0x01, 0x20}, "movs r0, #1"},
        {BOARD_STM32L552, 4, {0x7f, 0xe9, 0x7f, 0xe9}, "sg"},
        {BOARD_STM32L552, 2, {0x74, 0x47}, "bxns lr"},
        {BOARD_STM32L552, 4, {0x41, 0xe8, 0x00, 0xf0}, "tt r0, r1"},
    };
    struct rig *rig = rig_create(board);
    struct disassembler *disassembler = disassembler_create(rig->machine);
    uint32_t address = rig_symbol(rig, "application");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (cases[i].board != board)
            continue;
        assert_true(rig->machine->ops->poke(rig->machine, address, cases[i].bytes, cases[i].size));
        struct disassembly read = disassembler_read(disassembler, address);
        assert_contains(read.text, cases[i].text);
        assert_int_equal(read.size, cases[i].size);
    }
    assert_string_equal(disassembler_read(disassembler, 0x70000000).text, "??");
    disassembler_destroy(disassembler);
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_EACH_BOARD(n_steps_back_and_n_forward_give_the_same_state),
        ON_EACH_BOARD(debugging_changes_neither_cycles_nor_logs),
        cmocka_unit_test(sleep_interrupts_and_resets_are_passed_in_both_directions),
        ON_EACH_BOARD(moves_stop_where_an_observer_says),
        ON_EACH_BOARD(skimming_trusted_code_misses_no_stop),
        ON_EACH_BOARD(a_change_is_made_again_and_replaces_the_future),
        ON_EACH_BOARD(history_has_two_ends),
        ON_EACH_BOARD(a_one_time_observer_sees_nothing_twice),
        ON_EACH_BOARD(instructions_read_as_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

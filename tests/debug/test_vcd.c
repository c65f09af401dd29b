/* `run --vcd`: the file is read back, and set beside what an observer saw of the same run. */
#include <math.h>

#include "speccfa/entry.h"
#include "tests/debug/rig.h"
#include "tests/debug/served.h"

struct sample {
    uint64_t time;
    uint32_t value;
};

typedef ARRAY(struct sample) samples;

/* The changes of the first wire of that name. */
static samples read_wire(const char *dump, const char *name)
{
    const char *declaration = strstr(dump, format(" %s ", name));
    const char *body = strstr(dump, "$dumpvars\n");
    require(declaration && body, "no wire %s", name);
    samples changes = {0};
    uint64_t time = 0;
    for (const char *line = body, *end; (end = strchr(line, '\n')); line = end + 1) {
        if (line[0] == '#') {
            uint64_t next = strtoull(line + 1, NULL, 10);
            assert_true(next > time);
            time = next;
        } else if (line[0] != '$' && end[-1] == declaration[-1]) {
            uint32_t value = line[0] == 'b' ? (uint32_t)strtoul(line + 1, NULL, 2) : line[0] == '1';
            ARRAY_PUSH(changes, (struct sample){time, value});
        }
    }
    require(changes.items, "%s has no value", name);
    return changes;
}

static uint32_t value_at(const samples *wire, uint64_t time)
{
    size_t count = 0;
    for (size_t step = (size_t)1 << 24; step; step /= 2)
        if (count + step <= wire->count && wire->items[count + step - 1].time <= time)
            count += step;
    return wire->items[count - 1].value;
}

static size_t count_of(const char *dump, const char *name, uint32_t value)
{
    samples wire = read_wire(dump, name);
    size_t count = 0;
    for (size_t i = 0; i < wire.count; i++)
        count += wire.items[i].value == value;
    free(wire.items);
    return count;
}

struct comparison {
    struct rig *rig;
    samples pc, hw_en, src, dest, log_ptr;
    struct sample last_instruction; /* of the application */
    size_t transfers;
    struct log_view view;
};

static uint64_t time_now(const struct comparison *comparison)
{
    return (uint64_t)llround(rig_status(comparison->rig).seconds * 1e9);
}

/* Each is compared once the next starts: one that is folded into that takes no time to show in. */
static void compare_instruction(void *context, uint32_t address)
{
    struct comparison *comparison = context;
    struct sample last = comparison->last_instruction;
    uint64_t now = time_now(comparison);
    if (last.value && last.time < now)
        assert_int_equal(value_at(&comparison->pc, last.time), last.value);
    comparison->last_instruction =
        (struct sample){now, rig_status(comparison->rig).trusted ? 0 : address};
}

static void compare_transfer(void *context, uint32_t entry)
{
    enum { ACFA_CYCLE_NANOSECONDS = 100 };
    struct comparison *comparison = context;
    struct machine *machine = comparison->rig->machine;
    uint64_t time = time_now(comparison);
    comparison->transfers++;
    assert_int_equal(value_at(&comparison->hw_en, time), 1);
    if (machine->board != BOARD_ACFA) {
        assert_int_equal(value_at(&comparison->dest, time), entry);
        return;
    }
    assert_int_equal(value_at(&comparison->src, time), entry_source(entry));
    assert_int_equal(value_at(&comparison->dest, time), entry_destination(entry));
    machine->ops->view_log(machine, &comparison->view);
    assert_int_equal(value_at(&comparison->log_ptr, time + ACFA_CYCLE_NANOSECONDS),
                     comparison->view.count);
}

BOARD_TEST(the_signals_are_those_of_the_run)
{
    const char *summary =
        shell_ok("cfasim run --app " RIG_APPLICATION " --board %s --first %d --vcd run.vcd",
                 board_name(board), RIG_SUBPATHS);
    const char *dump = read_text(scratch_path("run.vcd"));
    static struct comparison comparison;
    comparison = (struct comparison){
        .rig = rig_create(board),
        .pc = read_wire(dump, "pc"),
        .hw_en = read_wire(dump, "hw_en"),
        .src = board == BOARD_ACFA ? read_wire(dump, "src") : (samples){0},
        .dest = read_wire(dump, "dest"),
        .log_ptr = read_wire(dump, "log_ptr"),
    };
    struct rig *rig = comparison.rig;
    struct observer observer = {.context = &comparison,
                                .instruction = compare_instruction,
                                .skims_trusted = true,
                                .transfer = compare_transfer};
    session_observe(rig->session, &observer);
    assert_int_equal(session_run(rig->session, NEVER), RUN_FINISHED);
    assert_true(comparison.transfers > 100);
    assert_contains(summary, format(" %llu (", (unsigned long long)rig_status(rig).cycles));

    rig->machine->ops->view_log(rig->machine, &comparison.view);
    assert_int_equal(count_of(dump, "detect_any", 1), comparison.view.matches);
    assert_in_range(count_of(dump, "state", DETECTOR_DETECT), 1, comparison.view.matches);
    assert_int_equal(count_of(dump, "trigger_boot", 1), 1);
    assert_int_equal(count_of(dump, "trigger_region_done", 1), 1);

    free(comparison.pc.items);
    free(comparison.hw_en.items);
    free(comparison.src.items);
    free(comparison.dest.items);
    free(comparison.log_ptr.items);
    rig_destroy(rig);
}

static const char *dump_of(const char *arguments)
{
    shell("rm -f run.vcd; cfasim run %s --vcd run.vcd", arguments);
    return read_text(scratch_path("run.vcd"));
}

TEST(triggers_and_resets_show)
{
    build_squares(BOARD_ACFA, "-D TRESPASS=0x400");
    const char *dump = dump_of("squares.elf --slice-bytes 128 --max-cycles 20000000");
    assert_int_equal(count_of(dump, "trigger_log_full", 1), 1);
    assert_int_equal(count_of(dump, "trigger_deadline", 1), 0);
    assert_int_equal(count_of(dump, "reset", 1), 1);
    assert_int_equal(count_of(dump, "trigger_boot", 1), 2);

    dump = dump_of("--app " RIG_APPLICATION " --deadline 256 --max-cycles 3000000");
    assert_int_equal(count_of(dump, "trigger_deadline", 1), 1);
}

TEST(trusted_code_is_followed_only_on_request)
{
    const char *arguments = "--app " RIG_APPLICATION " --max-cycles 20000";
    samples brief = read_wire(dump_of(arguments), "pc");
    samples whole = read_wire(dump_of(format("%s --vcd-trusted", arguments)), "pc");
    assert_int_equal(brief.items[brief.count - 1].value, ENTRY_TCB_FIRST);
    assert_true(whole.count > brief.count + 5000);
    free(brief.items);
    free(whole.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_EACH_BOARD(the_signals_are_those_of_the_run),
        cmocka_unit_test(triggers_and_resets_show),
        cmocka_unit_test(trusted_code_is_followed_only_on_request),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

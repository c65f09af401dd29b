/* What the vectors do not reach. The cycle counts are those of the prototype's RTL. */
#include "cfa/log/cflog.h"
#include "cfa/session/session.h"
#include "tests/acfa/program.h"

enum { WDTCTL = 0x0120, IE1 = 0x0000, WATCHDOG_EVERY_64_CYCLES = 0x5a1b, FLAG = 0x2000 };

#define TICK MOV_TO(WATCHDOG_EVERY_64_CYCLES, WDTCTL), MOV_TO(1, IE1)
#define SLEEP 0xd032, 0x0018
/* Skips the next `words` after a reset: tst &FLAG; jnz; inc &FLAG. */
#define ONCE(words) 0x9382, FLAG, 0x2000 | ((words) + 2), 0x5392, FLAG

/* The cycles from the last instruction before `address` runs again to that instruction. */
static long gap_before(const char *image, const char *address)
{
    shell_ok("cfasim run %s --trace trace", image);
    return strtol(
        shell_ok("awk 'NR > 1 && $2 == \"%s\" { print $1 - last; exit } { last = $1 }' trace",
                 address),
        NULL, 10);
}

TEST(a_reset_takes_two_rounds_once_the_tcb_has_run)
{
    assert_int_equal(gap_before(PROGRAM(ONCE(3), MOV_TO(0, 0x0400)), "e000"), 5 + 18);
    assert_int_equal(gap_before(PROGRAM(ONCE(3), MOV_TO(0, WDTCTL)), "e000"), 5 + 18);
    assert_int_equal(gap_before(PROGRAM(ONCE(2), CALL(0xa100)), "e000"), 1 + 19);
}

TEST(a_reset_names_the_instruction_and_the_address)
{
    const char *summary = shell_ok("cfasim run %s", PROGRAM(ONCE(3), MOV_TO(0, 0x07fe)));
    assert_contains(summary, "reset         blockmem");
    assert_contains(summary, "the instruction at e04c wrote 07fe, in BlockMem");
    assert_null(strstr(shell_ok("cfasim run program.txt --disable blockmem"), "reset"));
    assert_contains(shell_ok("cfasim run %s", PROGRAM(ONCE(3), MOV_TO(0, WDTCTL))),
                    "e04c wrote WDTCTL without its password");
}

TEST(waking_before_a_branch_is_logged_as_a_jump_to_itself)
{
    const char *summary = shell_ok("cfasim run %s --out built", PROGRAM(TICK, SLEEP, JMP_NEXT));
    assert_contains(summary, "erratum E8");
    assert_contains(read_text(scratch_path("built/1.cflog")), "e052e052\nf706e052\n");

    assert_contains(shell_ok("cfasim run program.txt --mend-errata --out mended"), "  complete");
    assert_contains(read_text(scratch_path("mended/1.cflog")), "e052f700\nf706e052\n");
    long stuttering = gap_before("program.txt", "f700");
    assert_int_equal(stuttering, gap_before(PROGRAM(TICK, SLEEP, NOP), "f700") + 1);
    assert_contains(shell_ok("cfasim run program.txt"), "  complete");
}

TEST(back_to_back_matches_can_overlap)
{
    scratch_file("overlap", "e042e044 e044e046\ne044e046 e046e048\n");
    const char *image = PROGRAM(JMP_NEXT, JMP_NEXT, JMP_NEXT);
    assert_contains(shell_ok("cfasim run %s --subpaths overlap", image), "erratum E7");
    assert_contains(shell_ok("cfasim run %s --subpaths overlap --mend-errata", image),
                    "  complete");
}

TEST(thirty_two_detectors_all_match)
{
    uint16_t words[2 * SUBPATHS_MAX];
    const char *subpaths = "";
    for (size_t i = 0; i < SUBPATHS_MAX; i++) {
        words[2 * i] = JMP_NEXT;
        words[2 * i + 1] = NOP;
        subpaths = format("%s%zx%zx\n", subpaths, PROGRAM_START + 4 * i, PROGRAM_START + 4 * i + 2);
    }
    scratch_file("many", subpaths);
    const char *image = program_write("program.txt", words, COUNT_OF(words));
    assert_contains(shell("cfasim run %s --subpaths many", image).err, "--detectors 32");
    shell_ok("cfasim run %s --subpaths many --detectors 32 --out many.log", image);
    assert_string_equal(shell_ok("sort -u many.log/1.cflog | grep -c ^1111"), "32\n");
}

static void keep_slice(void *log, const uint32_t *entries, size_t count)
{
    cflog_add_slice(log, entries, count);
}

static void ignore_transfer(void *context, uint32_t entry)
{
    (void)context;
    (void)entry;
}

static struct cflog run_workload(bool one_by_one, uint64_t stride, uint32_t slice_bytes)
{
    struct error error;
    struct run_spec *spec = run_spec_create();
    spec->slice_bytes = slice_bytes;
    spec->max_cycles = 300000;
    assert_ok(run_spec_add_image(spec, SOURCE_DIR "/bench/msp430/crc-sort.hex", &error), error);
    assert_ok(run_spec_load_subpaths(spec, SOURCE_DIR "/bench/msp430/subpaths.txt", 8, &error),
              error);
    struct session *session = session_create(spec, &error);
    assert_ok(session, error);

    struct cflog log = {0};
    struct observer observer = {
        .context = &log, .slice = keep_slice, .transfer = one_by_one ? ignore_transfer : NULL};
    session_observe(session, &observer);
    for (uint64_t until = stride; session_run(session, until) == RUN_GOING;)
        until += stride;
    /* The one fault is the slice that the cycle limit cut off. */
    assert_int_equal(session_result(session)->audit.faulty_slices, 1);
    session_destroy(session);
    run_spec_destroy(spec);
    return log;
}

TEST(batches_and_pauses_do_not_change_the_log)
{
    for (uint32_t slice_bytes = 64; slice_bytes <= 16384; slice_bytes *= 16) {
        struct cflog exact = run_workload(true, 1000000, slice_bytes);
        assert_true(exact.slices.count > 5);
        for (uint64_t stride = 7; stride < 1000000; stride *= 40) {
            struct cflog log = run_workload(false, stride, slice_bytes);
            assert_int_equal(log.entries.count, exact.entries.count);
            assert_memory_equal(log.entries.items, exact.entries.items, 4 * log.entries.count);
            cflog_free(&log);
        }
        cflog_free(&exact);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reset_takes_two_rounds_once_the_tcb_has_run),
        cmocka_unit_test(a_reset_names_the_instruction_and_the_address),
        cmocka_unit_test(waking_before_a_branch_is_logged_as_a_jump_to_itself),
        cmocka_unit_test(back_to_back_matches_can_overlap),
        cmocka_unit_test(thirty_two_detectors_all_match),
        cmocka_unit_test(batches_and_pauses_do_not_change_the_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Bad input, limits, and runs that are cut short. */
#include "tests/support/test.h"

#define VECTOR SOURCE_DIR "/traces/rtl-vectors/spec-7"
#define WORKLOAD SOURCE_DIR "/bench/msp430/crc-sort.hex"
#define ENDLESS WORKLOAD " " SOURCE_DIR "/bench/msp430/endless.txt"
#define ELF BUILD_DIR "/firmware/acfa/apps/gps-Os.elf"

/* AddressSanitizer reserves more address space than any cap allows. */
#ifdef __SANITIZE_ADDRESS__
#define CAPS "ulimit -t 20;"
#else
#define CAPS "ulimit -t 5; ulimit -v 400000;"
#endif

/* A coverage build would cut its own counters' files short too. */
#define DISK_OF(blocks) "export GCOV_PREFIX=counters; ulimit -f " #blocks ";"

static void expect(int status, const char *command, const char *message)
{
    struct outcome outcome = shell(CAPS "%s", command);
    require(outcome.status == status && strstr(outcome.err, message),
            "%s\nexited with %d, and not with %d and '%s':\n%s", command, outcome.status, status,
            message, outcome.err);
}

TEST(a_bad_image_gets_its_cause_named)
{
    expect(2, "head -c 300 " ELF " >cut.elf; cfasim run cut.elf", "cut.elf: truncated");
    expect(2, "head -c 20 " ELF " >cut.elf; cfasim run cut.elf", "cut.elf: truncated");
    expect(2, "head -n 9 " WORKLOAD " >cut.hex; cfasim run cut.hex", "cut.hex:9: truncated");
    expect(2, "head -c 60 " WORKLOAD " >cut.hex; cfasim run cut.hex", "cut.hex:2: truncated");
    expect(2, "sed '3s/..$/00/' " WORKLOAD " >sum.hex; cfasim run sum.hex",
           "sum.hex:3: bad checksum");
    expect(2, "echo @e000 31 40 >cut.txt; cfasim run cut.txt", "cut.txt:1: truncated");
    expect(2, "echo @e000 03 43 q >short.txt; cfasim run short.txt", "no reset vector");
    expect(2, "echo @8000 03 43 q >low.txt; cfasim run low.txt", "data at 8000");
    expect(2, "cfasim run /bin/sh", "wrong architecture");
    expect(2, "cfasim run --board stm32l552 " ELF, "wrong architecture: MSP430 code");
    expect(2, "cfasim run " BUILD_DIR "/firmware/acfa/sdk/runtime.o", "link it first");
    expect(2, "echo hello >hello; cfasim run hello", "hello: not an image");
    expect(2, ": >empty; cfasim run empty", "empty: the file is empty");
    expect(2, "cfasim run absent.elf", "absent.elf: No such file");
    expect(2, "cfasim run .", "directory");
}

TEST(an_msp430x_opcode_ends_the_run_and_keeps_the_slices)
{
    expect(3, "echo @e158 1f 14 q >pushm.txt; cfasim run " WORKLOAD " pushm.txt --out kept",
           "opcode 141f at e158 is an MSP430X instruction");
    shell_ok("cfasim expand kept | grep -c e13ce132");
}

TEST(bad_subpaths_get_their_line_named)
{
    expect(2, "printf 'e13ce132\\ne13cq132\\n' >s; cfasim run " WORKLOAD " --subpaths s",
           "s:2: 'e13cq132' is not an entry");
    expect(2, "echo 11110001 >s; cfasim run " WORKLOAD " --subpaths s", "cannot nest");
    expect(2, "echo e13ce132 >s; cfasim run " WORKLOAD " --subpaths s --first 2", "fewer than");
    expect(2, "yes e13ce132 | head -n 300 | xargs -n 100 >s; cfasim run " WORKLOAD " --subpaths s",
           "s:3: the sub-paths overflow BlockMem");
}

TEST(a_run_that_never_ends_is_stopped_and_keeps_the_slices)
{
    expect(3, "cfasim run " ENDLESS " --max-cycles 5000 --out endless", "--max-cycles");
    shell_ok("cfasim expand endless >/dev/null && test -e endless/10.cflog");
    expect(3, "echo @e158 32 d0 18 00 q >sleep.txt; cfasim run " WORKLOAD " sleep.txt",
           "nothing is left to wake it");
    expect(3, "echo @e042 82 43 00 04 q >reset.txt; cfasim run " WORKLOAD " reset.txt",
           "reset 1000 times");
}

TEST(a_slip_of_the_finger_gets_a_suggestion)
{
    expect(2, "cfasim rnu", "'run'");
    expect(2, "cfasim run --subpath s", "'--subpaths'");
    expect(2, "cfasim run --app gieger", "'geiger'");
    expect(2, "cfasim run --app gps --board stm32", "stm32l552");
    expect(2, "cfasim attack rop-chian", "'rop-chain'");
    expect(2, "cfasim run --app gps --first many", "--first");
    expect(2, "cfasim run --app", "--app");
    expect(2, "cfasim diff one", "LOGDIR LOGDIR");
}

TEST(past_a_limit_the_refusal_is_quick)
{
    expect(2, "truncate -s 4G huge; cfasim run huge", "limit");
    expect(2, "cfasim run /dev/zero", "limit");
    expect(2, "cfasim run " WORKLOAD " --subpaths huge", "limit");
    expect(2, "cfasim run " WORKLOAD " --stimulus huge", "limit");
    expect(2, "cfasim expand huge", "limit");
    expect(2, "cfasim attack ./huge", "limit");
    expect(2, "cfasim replay huge", "limit");
    expect(2, "cfasim verify huge " ELF, "limit");
    expect(2, "yes e13ce132 | head -n 33 >s; cfasim run " WORKLOAD " --subpaths s", "more than 32");
    expect(2, "yes e13ce132 | head -n 256 | xargs >s; cfasim run " WORKLOAD " --subpaths s",
           "at most 255 entries");
    expect(2, "cfasim run " WORKLOAD " --slice-bytes 65536", "16384");
    expect(2, "cfasim run " WORKLOAD " --max-cycles 99999999999999999999", "--max-cycles");
    expect(2,
           "echo e13ce132 >s; printf '11110001\\nd0000000\\n4\\n2\\n' >bomb.cflog;"
           "cfasim expand bomb.cflog --subpaths s",
           "3489660928 transfers, over the limit");
}

TEST(a_run_neither_mixes_with_nor_deletes_what_was_there)
{
    shell_ok("cfasim run " VECTOR "/image.hex --slice-bytes 32 --out twice; cp -r twice first;"
             "echo mine >twice/notes.txt;"
             "cfasim run " VECTOR "/image.hex --out twice; cfasim run " VECTOR
             "/image.hex --out once");
    assert_contains(shell_ok("cfasim diff twice once"), "identical");
    assert_contains(shell_ok("cfasim diff twice/earlier-1 first"), "identical");
    assert_string_equal(read_text(scratch_path("twice/notes.txt")), "mine\n");

    struct outcome different = shell("cfasim diff first once");
    assert_int_equal(different.status, 1);
    assert_contains(different.out, "first: the slice has ended");
    assert_contains(shell("rm once/[2-9]* once/1?.*; cfasim diff twice once").out,
                    "slice 2, entry 1");
}

TEST(a_full_disk_leaves_whole_files_or_none)
{
    expect(3, DISK_OF(100) "echo old >trace; cfasim run " ENDLESS " --trace trace --out some",
           "trace: ");
    assert_string_equal(
        shell_ok("cat trace; ls -A | grep -c trace; ls -A some | grep -vc 'cflog$'; :"),
        "old\n1\n0\n");
    shell_ok("cfasim expand some >/dev/null");
    expect(3, DISK_OF(1) "cfasim run " ENDLESS " --slice-bytes 2048 --out full", "1.cflog");
    assert_string_equal(shell_ok("ls -A full"), "0.cflog\n");
    expect(3, "cfasim run " ENDLESS " --trace /dev/full", "No space left");
    expect(2, "cfasim expand " VECTOR "/expected --subpaths " VECTOR "/subpaths.txt >/dev/full",
           "No space left");
}

TEST(a_closed_pipe_and_ctrl_c_end_cleanly)
{
    assert_string_equal(shell_ok(CAPS "cfasim run " ENDLESS " --trace - --out piped | head -c 6"),
                        "0 e000");
    shell_ok("cfasim expand piped >/dev/null");
    struct outcome quiet =
        shell(CAPS "echo e13ce132 >s; printf '11110001\\n20000000\\n4\\n2\\n' >big;"
                   "cfasim expand big --subpaths s | head -n 1");
    assert_string_equal(quiet.err, "");

    expect(3,
           "cfasim run " ENDLESS " --slice-bytes 16384 --out stopped & "
           "until [ -e stopped/2.cflog ]; do sleep 0.01; done; kill -INT $!; wait $!",
           "interrupted");
    shell_ok("cfasim expand stopped >/dev/null && ! ls -A stopped | grep -v 'cflog$'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_image_gets_its_cause_named),
        cmocka_unit_test(an_msp430x_opcode_ends_the_run_and_keeps_the_slices),
        cmocka_unit_test(bad_subpaths_get_their_line_named),
        cmocka_unit_test(a_run_that_never_ends_is_stopped_and_keeps_the_slices),
        cmocka_unit_test(a_slip_of_the_finger_gets_a_suggestion),
        cmocka_unit_test(past_a_limit_the_refusal_is_quick),
        cmocka_unit_test(a_run_neither_mixes_with_nor_deletes_what_was_there),
        cmocka_unit_test(a_full_disk_leaves_whole_files_or_none),
        cmocka_unit_test(a_closed_pipe_and_ctrl_c_end_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

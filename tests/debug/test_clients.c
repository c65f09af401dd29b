/* `run --gdb`, with the debuggers that people use. */
#include <signal.h>
#include <unistd.h>

#include "tests/debug/served.h"

#define OUTPUTS(name) "--json --out " name " --evidence " name ".evidence"

/* Each part must come after the one before. The list ends in NULL. */
static void assert_in_order(const char *text, const char *const *parts)
{
    for (const char *rest = text; *parts; rest += strlen(*parts++))
        require((rest = strstr(rest, *parts)), "no '%s' at its place in:\n%s", *parts, text);
}

/* The summary has the cycles, and the evidence every byte of every report. */
static void assert_same_as_undebugged(struct served *served, const char *arguments)
{
    struct outcome debugged = served_wait(served);
    require(debugged.status == 0, "exited with %d: %s", debugged.status, debugged.err);
    assert_contains(debugged.out, "\"accepted\"");
    assert_string_equal(debugged.out, shell_ok("cfasim run %s " OUTPUTS("plain"), arguments));
    shell_ok("diff -r plain debugged && cmp plain.evidence debugged.evidence && "
             "rm -r plain debugged");
}

static const char *mspdebug(const struct served *served, const char *commands)
{
    return shell_ok("mspdebug -n gdbc -d %s 'sym import squares.elf' %s </dev/null 2>&1",
                    served->place, commands);
}

TEST(mspdebug_debugs_the_msp430)
{
    if (!have_program("mspdebug"))
        skip();
    build_squares(BOARD_ACFA, "");
    struct served served = serve("run squares.elf --gdb 0 " OUTPUTS("debugged"));
    assert_in_order(mspdebug(&served, "regs 'setbreak add_square' run run run 'md total 2' step "
                                      "delbreak 'setwatch_w total' run 'md total 2' reset regs"),
                    (const char *[]){"PC: 0e000", "R12: 00001", "add_square:", "R12: 00002",
                                     "R12: 00003", ": 05 00", "add_square+0x", ": 0e 00",
                                     "PC: 0e000", NULL});
    assert_same_as_undebugged(&served, "squares.elf");

    served = serve("run squares.elf --gdb 0");
    assert_in_order(mspdebug(&served, "'setbreak add_square' run 'set r12 3' 'mw total 00 01' "
                                      "run 'md total 2'"),
                    (const char *[]){"R12: 00003", "R12: 00002", ": 09 01", NULL});
    assert_int_equal(served_wait(&served).status, 0);
}

static const char *gdb(const struct served *served, const char *file, const char *script)
{
    scratch_file("script.gdb", format("target remote %s\n%s", served->place, script));
    return shell_ok("gdb-multiarch -nx -batch -x script.gdb %s 2>&1", file);
}

#define EXPECT(condition) "if !(" condition ")\necho not so: " condition "\nquit 1\nend\n"

/* It is given no file: both worlds' symbols come from cfasim. */
TEST(gdb_follows_the_m33_through_both_worlds)
{
    if (!have_program("gdb-multiarch"))
        skip();
    build_squares(BOARD_STM32L552, "");
    struct served served = serve("run squares.elf --gdb 0 " OUTPUTS("debugged"));
    /* clang-format off */
    const char *script =
        "break add_square if number == 2\n" "continue\n" "backtrace\n" "delete\n"
        EXPECT("total == 1 && $sp == $msp_ns")
        "monitor status\n" "monitor log\n"
        "watch total\n" "continue\n" "reverse-continue\n" "delete\n"
        EXPECT("total == 1")

        "break attestation_log\n" "continue\n" "delete\n"
        EXPECT("$sp == $msp_s && $sp != $msp_ns && total == 5 && secure_log.count == 5")
        "monitor status\n"
        "set $there = $pc\n" "stepi 200\n"
        EXPECT("secure_log.count > 5")
        "reverse-stepi 200\n"
        EXPECT("$pc == $there && secure_log.count == 5")

        "break add_square\n" "reverse-continue\n" "delete\n"
        EXPECT("number == 2 && $sp == $msp_ns")
        "finish\n" "next\n" "next\n"
        EXPECT("total == 14")
        "continue\n";
    /* clang-format on */
    assert_in_order(gdb(&served, "", script),
                    (const char *[]){"add_square (number=2)", "in application ()",
                                     "executing     Non-secure world", "CFLog: 5 of 64",
                                     "-> add_square (squares.c:", "Old value = 1\nNew value = 5",
                                     "Old value = 5\nNew value = 1", "attestation_log (",
                                     "executing     Secure world", "exited normally", NULL});
    assert_same_as_undebugged(&served, "squares.elf");
}

TEST(gdb_changes_the_m33_and_goes_back_from_a_fault)
{
    if (!have_program("gdb-multiarch"))
        skip();
    build_squares(BOARD_STM32L552, "-D TRESPASS=0x30000000");
    struct served served = serve("run squares.elf --gdb 0");
    /* clang-format off */
    const char *script =
        "break *add_square\n" "continue\n" "delete\n"
        "set $r0 = 10\n" "set var total = 1000\n" "set $s3 = 1.5\n" "stepi\n"
        EXPECT("$s3 == 1.5 && $s2 == 0")
        "continue\n"
        "rwatch total\n" "reverse-continue\n" "delete\n"
        EXPECT("total == 1154 && $sp == $msp_ns")
        "detach\n";
    /* clang-format on */
    assert_in_order(gdb(&served, "squares.elf", script),
                    (const char *[]){"rejected", "sau", "SIGABRT", "TRESPASS = total", NULL});
    assert_int_equal(served_wait(&served).status, 1);
}

/* Sends packets, and reads up to the first letter of a reply. */
static void exchange(int client, const char *packets, char awaited)
{
    assert_int_equal(write(client, packets, strlen(packets)), strlen(packets));
    for (char byte = 0; byte != awaited;)
        assert_int_equal(read(client, &byte, 1), 1);
}

TEST(a_run_that_is_killed_or_interrupted_keeps_its_slices)
{
    build_squares(BOARD_ACFA, "");
    for (int by_signal = 0; by_signal < 2; by_signal++) {
        struct served served = serve("run squares.elf --gdb 0 --out killed");
        int client = served_connect(served.place);
        exchange(client, "$Z0,a000,2#05$c#63", 'T');
        if (by_signal)
            kill(served.process, SIGINT);
        else
            assert_int_equal(write(client, "$k#6b", 5), 5);
        assert_int_equal(served_wait(&served).status, 3);
        close(client);
        assert_string_equal(shell_ok("ls killed && rm -r killed"), "0.cflog\n");
    }
}

TEST(an_attack_is_played_once_however_often_it_is_passed)
{
    struct served served = serve("attack blockmem-cpu --gdb 0");
    int client = served_connect(served.place);
    exchange(client, "$c#63", 'T');
    exchange(client, "$bc#c5", 'T');
    close(client);
    struct outcome outcome = served_wait(&served);
    assert_int_equal(outcome.status, 0);
    assert_string_equal(outcome.out, shell_ok("cfasim attack blockmem-cpu"));
}

TEST(waiting_ends_cleanly)
{
    struct served served = serve("run --app geiger --gdb 0");
    struct outcome second =
        shell("cfasim run --app geiger --gdb %s", strchr(served.place, ':') + 1);
    assert_int_equal(second.status, 2);
    assert_contains(second.err, format("--gdb: cannot listen on %s", served.place));

    kill(served.process, SIGINT);
    struct outcome first = served_wait(&served);
    assert_int_equal(first.status, 3);
    assert_contains(first.err, "interrupted");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mspdebug_debugs_the_msp430),
        cmocka_unit_test(gdb_follows_the_m33_through_both_worlds),
        cmocka_unit_test(gdb_changes_the_m33_and_goes_back_from_a_fault),
        cmocka_unit_test(a_run_that_is_killed_or_interrupted_keeps_its_slices),
        cmocka_unit_test(an_attack_is_played_once_however_often_it_is_passed),
        cmocka_unit_test(waiting_ends_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* attack, run --record and replay, as a user types them. */
#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <unistd.h>

#include "cfa/verifier/protocol/verifier.h"
#include "tests/attacks/game.h"

static const char lock_source[] = "volatile unsigned is_open, pin = 1234;\n"
                                  "__attribute__((noinline)) void unlock(void) { is_open = 1; }\n"
                                  "__attribute__((noinline)) void check(void) { pin = 0; }\n"
                                  "void application(void) { check(); if (pin) unlock(); }\n";

static void build_lock(void)
{
    static bool is_built;
    scratch_file("my attacks/lock.c", lock_source);
    if (!is_built)
        shell_ok("cd 'my attacks' && cfasim build lock.c");
    is_built = true;
}

static struct outcome attack_lock(const char *lines)
{
    build_lock();
    scratch_file("my attacks/own.scenario",
                 format("scenario 1\nboards acfa\nimage lock.elf\n%s\n", lines));
    return shell("cfasim attack 'my attacks/own.scenario'");
}

static void require_refusal(struct outcome outcome, const char *message)
{
    assert_int_equal(outcome.status, 2);
    assert_contains(outcome.err, message);
}

TEST(the_list_has_a_line_for_each_board_and_scenario)
{
    assert_true(atoi(shell_ok("cfasim attack --list | grep -cE '^acfa +[a-z-]+ +[A-Z]'")) >= 12);
    assert_true(atoi(shell_ok("cfasim attack --list | grep -cE '^stm32l552 +[a-z-]+ +[A-Z]'")) >=
                10);
    assert_null(strstr(shell_ok("cfasim attack --list --board stm32l552"), "lost-flush"));
    require_refusal(shell("cfasim attack"), "--list");
    require_refusal(shell("cfasim attack rop-chian"), "rop-chain");
    require_refusal(shell("cfasim attack lost-flush --board stm32l552"), "not for stm32l552");
    require_refusal(shell("cfasim attack read-key --disable kye"), "key");
}

static void require_json(struct outcome outcome, int status, const char *verdict, size_t resets)
{
    int detected;
    const char *found_verdict;
    json_t *detected_by;
    json_t *found_resets;
    json_t *json = json_loads(outcome.out, 0, NULL);
    assert_int_equal(json_unpack(json, "{sb so ss so}", "detected", &detected, "detected_by",
                                 &detected_by, "verdict", &found_verdict, "resets", &found_resets),
                     0);
    assert_int_equal(outcome.status, status);
    assert_int_equal(detected, status == 0);
    assert_int_equal(json_is_string(detected_by), detected);
    assert_string_equal(found_verdict, verdict);
    assert_int_equal(json_array_size(found_resets), resets);
    json_decref(json);
}

TEST(the_status_says_whether_it_was_detected)
{
    require_json(shell("cfasim attack blockmem-cpu --json"), 0, "rejected", 1);
    require_json(shell("cfasim attack blockmem-cpu --json --disable blockmem"), 1, "accepted", 0);
    assert_int_equal(shell("cfasim attack rop-chain --max-cycles 1000").status, 3);
}

TEST(a_printed_scenario_runs_the_same_however_it_is_saved)
{
    const char *expected = shell_ok("cfasim attack rop-chain");
    assert_contains(expected, "Detected by shadow-stack");
    assert_string_equal(expected, shell_ok("cfasim attack rop-chain --print | sed 's/$/ \\r/' | "
                                           "iconv -f UTF-8 -t UTF-16 >rop-chain.txt && "
                                           "cfasim attack rop-chain.txt"));
}

TEST(users_attack_their_own_firmware)
{
    struct outcome outcome = attack_lock("at check write $sp code(unlock)\n"
                                         "goal memory is_open word(1)");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.out, "Detected by shadow-stack. The attacker reached 1 of 1 goals");
    assert_contains(outcome.out, "lock.c:3");

    outcome = attack_lock("at end(check)-2 write pin word(1)\n"
                          "at check visit 2 write pin word(2)\n"
                          "goal reach unlock");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.out, "Never due (line 5)");
    assert_contains(outcome.out, "NOT DETECTED. The attacker reached 1 of 1 goals");

    outcome = attack_lock("at cycle 5000 dma pin is_open 2");
    assert_contains(outcome.out, "Detected by tcb-dma");

    scratch_file("any.scenario", "scenario 1\nboards acfa stm32l552\n"
                                 "at application write @cflog 00\n");
    assert_contains(shell_ok("cfasim attack any.scenario --app gps -O 2"), "Detected by cflog");
    assert_contains(
        shell_ok("cd 'my attacks' && cfasim build --board stm32l552 --out m33.elf lock.c "
                 "&& cfasim attack ../any.scenario m33.elf"),
        "Detected by sau");
}

TEST(a_wrong_line_is_named_with_its_cause)
{
    const char *const cases[][2] = {
        {"wirte pin 00", "did you mean 'write'"},
        {"at chekc write pin 00", "did you mean 'check'"},
        {"write 0x10000 00", "beyond"},
        {"write pin", "data is missing"},
        {"write pin word(1/0)", "division by zero"},
        {"write pin 00*5000", "at most 4096 bytes"},
        {"register r16 0", "r16"},
        {"drop", "needs 'at report N'"},
        {"at report 1 replay 2", "has not been sent"},
        {"input \"+\"", "feeds a sensor"},
        {"goal reach $pc", "before the run"},
        {"image missing.elf", "missing.elf"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome = attack_lock(cases[i][0]);
        require_refusal(outcome, "own.scenario:4: ");
        assert_contains(outcome.err, cases[i][1]);
    }
    scratch_file("later.scenario", "scenario 2\n");
    require_refusal(shell("cfasim attack later.scenario"), "version 1 only");
}

/* `then` wrote its slices to then/ and its recording to run.recording. */
static void require_repeated(struct outcome then)
{
    struct outcome now = shell("rm -rf now && cfasim replay run.recording --out now");
    assert_contains(now.err, "repeated exactly");
    assert_int_equal(now.status, then.status);
    assert_string_equal(now.out, then.out);
    shell_ok("diff -r then now && rm -r then");
}

#define RECORD "--record run.recording --out then"

TEST(a_recording_needs_no_other_file)
{
    build_lock();
    scratch_file("pins.txt", "P2.1 repeat 0110\n");
    struct outcome then = shell("cp 'my attacks/lock.elf' . && cfasim run lock.elf --stimulus "
                                "pins.txt --seed 9007199254740993 --slice-bytes 64 " RECORD);
    assert_int_equal(then.status, 0);
    shell_ok("rm lock.elf pins.txt");
    require_repeated(then);

    require_repeated(shell("cfasim run --app syringe --max-cycles 3000000 " RECORD));
    require_repeated(shell("cfasim attack rop-chain --board stm32l552 " RECORD));
    require_repeated(shell("cfasim attack blockmem-dma --disable blockmem " RECORD));
}

static void write_to_terminal(void *context, const uint8_t *bytes, size_t size)
{
    assert_int_equal(write(*(int *)context, bytes, size), size);
}

/* Answers the device until the last report is in, or only the first. */
static void verify_from_outside(int terminal, bool only_first)
{
    struct error error;
    struct image image = {0};
    assert_ok(image_load(&image, scratch_path("my attacks/lock.elf"), &error), error);
    struct peer_config config = {
        .board = BOARD_ACFA,
        .image = &image,
        .slice_bytes = 256,
        .seed = 77,
        .context = &terminal,
        .send = write_to_terminal,
        .report = game_accept_any_path,
    };
    struct peer *verifier = verifier_create(&config, &error);
    assert_ok(verifier, error);
    for (uint8_t byte; only_first ? !verifier->result.bytes_sent : !verifier->result.finished;) {
        assert_int_equal(read(terminal, &byte, 1), 1);
        verifier->receive(verifier, byte);
    }
    if (!only_first)
        assert_int_equal(verifier->result.verdict, VERDICT_ACCEPTED);
    verifier->destroy(verifier);
    image_free(&image);
}

static struct outcome record_with_outside_verifier(bool is_interrupted)
{
    build_lock();
    FILE *messages = popen(format("cd '%s' && echo $$ && exec '" BUILD_DIR "/cfasim' run "
                                  "'my attacks/lock.elf' --serial pty " RECORD " 2>&1 >summary",
                                  scratch_path("")),
                           "r");
    char line[256];
    assert_non_null(fgets(line, sizeof line, messages));
    pid_t process = (pid_t)strtol(line, NULL, 10);
    assert_non_null(fgets(line, sizeof line, messages));
    line[strcspn(line, "\n")] = '\0';
    int terminal = open(strrchr(line, ' ') + 1, O_RDWR | O_NOCTTY);
    require(terminal >= 0, "no terminal in: %s", line);

    verify_from_outside(terminal, is_interrupted);
    if (is_interrupted)
        kill(process, SIGINT);
    while (fgets(line, sizeof line, messages))
        continue;
    close(terminal);
    int status = pclose(messages);
    return (struct outcome){WEXITSTATUS(status), read_text(scratch_path("summary")), ""};
}

TEST(outside_serial_input_and_ctrl_c_are_repeated)
{
    struct outcome then = record_with_outside_verifier(false);
    assert_int_equal(then.status, 0);
    require_repeated(then);

    then = record_with_outside_verifier(true);
    assert_int_equal(then.status, 3);
    require_repeated(then);
}

TEST(a_damaged_or_edited_recording_is_found_out)
{
    build_lock();
    shell_ok("cfasim run 'my attacks/lock.elf' --record good");
    struct outcome outcome = shell("sed '/\"seed\"/s/0/1/' good >bad && cfasim replay bad");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "DIFFERS");
    require_refusal(shell("head -c 999 good >bad && cfasim replay bad"), "damaged");
    require_refusal(shell("sed '/\"version\"/s/1/2/' good >bad && cfasim replay bad"), "version 1");
    require_refusal(shell("sed '/\"detectors\"/d' good >bad && cfasim replay bad"), "detectors");
    require_refusal(shell("echo {} >bad && cfasim replay bad"), "not a recording");
    require_refusal(shell("cfasim run --app gps --gdb 0 --record bad"), "GDB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_list_has_a_line_for_each_board_and_scenario),
        cmocka_unit_test(the_status_says_whether_it_was_detected),
        cmocka_unit_test(a_printed_scenario_runs_the_same_however_it_is_saved),
        cmocka_unit_test(users_attack_their_own_firmware),
        cmocka_unit_test(a_wrong_line_is_named_with_its_cause),
        cmocka_unit_test(a_recording_needs_no_other_file),
        cmocka_unit_test(outside_serial_input_and_ctrl_c_are_repeated),
        cmocka_unit_test(a_damaged_or_edited_recording_is_found_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

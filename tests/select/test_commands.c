/* `cfasim select` and `cfasim compress`, as a user runs them. */
#include "tests/support/test.h"

static int make_logs(void **state)
{
    (void)state;
    shell_ok("mkdir arm msp && (echo 8040300; for i in $(seq 20); do echo 8040200; echo 8040210; "
             "done; echo fefffffe) > arm/0.cflog");
    shell_ok("printf 'dffee040\\ne100e200\\n4\\n2\\n' > msp/0.cflog");
    return 0;
}

static void assert_refused(const char *arguments, const char *reason)
{
    struct outcome outcome = shell("cfasim %s", arguments);
    assert_int_equal(outcome.status, 2);
    assert_contains(outcome.err, reason);
}

TEST(what_select_prints_compress_takes)
{
    assert_string_equal(shell_ok("cfasim select arm --policy best --count 8 | tee paths.txt"),
                        "8040200 8040210\n");
    const char *summary = shell_ok("cfasim compress arm --subpaths paths.txt --out small --json");
    assert_contains(summary, "\"baseline_bytes\": 168");
    assert_contains(summary, "\"log_bytes\": 16");
    assert_string_equal(read_text(scratch_path("small/0.cflog")),
                        "8040300\n11110000\nffff0014\nfefffffe\n");
    assert_refused("select small", "not a baseline");
}

TEST(static_chooses_from_the_firmware_what_a_run_then_saves_on)
{
    shell_ok("cfasim select --policy static --app ultrasonic --count 4 --out static.txt");
    assert_string_equal(shell_ok("cfasim select --policy static --count 4 " BUILD_DIR
                                 "/firmware/acfa/apps/ultrasonic-Os.elf"),
                        read_text(scratch_path("static.txt")));
    assert_string_equal(shell_ok("cfasim run --app ultrasonic --subpaths static.txt --out s "
                                 ">/dev/null && cat s/* | grep -m1 -c ^1111"),
                        "1\n");
}

TEST(bad_input_is_explained)
{
    assert_refused("select arm msp", "different boards");
    assert_refused("select nowhere", "nowhere");
    assert_refused("select arm --slice-bytes 10", "slice");
    assert_refused("select msp --blockmem-bytes 2000", "BlockMem holds 1024");
    assert_refused("select arm --policy top --nested", "policy best");
    assert_refused("select arm --policy static", "takes firmware");
    assert_refused("select --policy static", "needs an image");
    assert_refused("select --app gps", "learn from logs");
    assert_refused("select", "no log");
    assert_refused("compress arm --out x", "--subpaths");
    scratch_file("arm.txt", "8040200\n");
    assert_refused("compress msp --subpaths arm.txt", "arm.txt:1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_select_prints_compress_takes),
        cmocka_unit_test(static_chooses_from_the_firmware_what_a_run_then_saves_on),
        cmocka_unit_test(bad_input_is_explained),
    };
    return cmocka_run_group_tests(tests, make_logs, NULL);
}

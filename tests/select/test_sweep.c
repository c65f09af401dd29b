/* `cfasim sweep` and `cfasim demo`, as a user runs them. */
#include <jansson.h>
#include <math.h>

#include "tests/support/test.h"

/* Large slices and a short search keep it quick. */
#define SMALL_SWEEP "cfasim sweep --slice-bytes 2048 --effort 2 "

static json_t *parse(const char *text)
{
    json_error_t problem;
    json_t *value = json_loads(text, 0, &problem);
    require(value, "%s in:\n%s", problem.text, text);
    return value;
}

static double number(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    require(json_is_number(value), "%s is not a number", key);
    return json_number_value(value);
}

static const char *word(const json_t *object, const char *key)
{
    const char *value = json_string_value(json_object_get(object, key));
    require(value, "%s is not text", key);
    return value;
}

static const json_t *row_of(const json_t *sweep, size_t index)
{
    return json_array_get(json_object_get(sweep, "rows"), index);
}

static void assert_same_as_a_run(const json_t *row)
{
    const char *paths = "";
    const json_t *choice = json_object_get(row, "choice");
    for (size_t i = 0; i < json_array_size(choice); i++)
        paths = format("%s%s\n", paths, json_string_value(json_array_get(choice, i)));
    json_t *run =
        parse(shell_ok("cfasim run --app %s --board %s --slice-bytes 2048 --json "
                       "--subpaths %s",
                       word(row, "program"), word(row, "board"), scratch_file("paths.txt", paths)));
    assert_int_equal(number(run, "log_bytes"), number(row, "log_bytes"));
    assert_int_equal(number(run, "slices"), number(row, "slices"));
    assert_int_equal(number(run, "instructions"), number(row, "instructions"));
    json_decref(run);
}

static void check_board(const char *board)
{
    const char *command = format(
        SMALL_SWEEP "--app syringe --board %s --policy top,best --count 2 --unseen 1", board);
    shell_ok("%s --jobs 1 --out one && %s --jobs 3 --out three && diff -r one three", command,
             command);
    assert_string_equal(
        shell_ok("cut -d, -f4-6 one/sweep.csv"),
        "policy,count,status\nnone,0,ok\ntop,1,ok\ntop,2,ok\nbest,1,ok\nbest,2,ok\n");

    json_t *sweep = parse(read_text(scratch_path("one/sweep.json")));
    const json_t *baseline = row_of(sweep, 0);
    const json_t *best = row_of(sweep, 4);
    assert_same_as_a_run(best);
    assert_true(number(best, "log_bytes") < number(baseline, "log_bytes"));
    assert_true(number(best, "unseen_log_bytes") < number(baseline, "unseen_log_bytes"));
    assert_true(number(baseline, "unseen_log_bytes") != number(baseline, "log_bytes"));

    /* The link takes at least the log's own bytes, at ten bits each. */
    assert_true(number(best, "transmission_seconds") > number(best, "log_bytes") * 10 / 38400);
    assert_true(number(best, "authentication_seconds") > 0);
    assert_int_equal(number(best, "logging_seconds") > 0, strcmp(board, "acfa") != 0);
    assert_true(fabs(number(best, "application_seconds") / number(baseline, "application_seconds") -
                     1) < 0.05);
    json_decref(sweep);

    const char *report = read_text(scratch_path("one/report.html"));
    assert_contains(report, "the paper&#39;s estimate");
    static const char *const strays[] = {"nan", "inf'", "(null)", "src=", "<script", "<link"};
    for (size_t i = 0; i < COUNT_OF(strays); i++)
        require(!strstr(report, strays[i]), "the report holds %s", strays[i]);
}

TEST(a_sweep_gives_the_figures_of_real_runs_on_any_number_of_cores)
{
    check_board("acfa");
    check_board("stm32l552");
}

TEST(an_images_name_stays_text)
{
    const char *name = "=<b>\"x\",y.elf";
    shell_ok("cp " BUILD_DIR "/firmware/acfa/apps/syringe-Os.elf '%s'", name);
    scratch_file("other.txt", "set dose 10\n");
    json_t *sweep = parse(shell_ok(SMALL_SWEEP "'%s' --sensor syringe --unseen-stimulus other.txt "
                                               "--policy top --count 1 --out own --json",
                                   name));
    assert_string_equal(word(row_of(sweep, 1), "program"), name);
    assert_true(number(row_of(sweep, 0), "unseen_log_bytes") <
                number(row_of(sweep, 0), "log_bytes"));
    json_decref(sweep);
    assert_contains(read_text(scratch_path("own/sweep.csv")), "\n\"'=<b>\"\"x\"\",y.elf\",acfa,");
    assert_null(strstr(read_text(scratch_path("own/report.html")), "=<b>"));
    assert_null(strstr(read_text(scratch_path("own/summary.svg")), "<b>"));
}

/* Tiny slices need so many reports that the baseline runs out of cycles. */
TEST(a_run_that_went_wrong_has_no_figures)
{
    assert_contains(shell_ok("cfasim sweep --app syringe --board acfa --slice-bytes 2048,16 "
                             "--count 0 --unseen 0 --max-cycles 15000000 --out wrong"),
                    "2 runs, of which 1 went wrong");
    assert_contains(read_text(scratch_path("wrong/sweep.csv")), ",16,none,0,unfinished,0,0,,,,,");
    assert_contains(read_text(scratch_path("wrong/report.html")), "<b>unfinished</b>: the run had");
}

static void assert_refused(const char *arguments, int status, const char *reason)
{
    struct outcome outcome = shell("cfasim sweep --out refused %s", arguments);
    assert_int_equal(outcome.status, status);
    assert_contains(outcome.err, reason);
    shell_ok("test ! -e refused/report.html");
}

TEST(bad_requests_are_explained)
{
    assert_refused("--app gieger", 2, "geiger");
    assert_refused("--policy top,worst", 2, "worst");
    assert_refused("--slice-bytes 256,10", 2, "not 10");
    assert_refused("--slice-bytes 256,256", 2, "twice");
    assert_refused("missing.elf", 2, "missing.elf");
    assert_refused(BUILD_DIR "/firmware/acfa/apps/gps-Os.elf --unseen 2", 2, "no sensor");
    assert_refused("--app gps --board acfa --max-cycles 1000", 3, "gps on acfa");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sweep_gives_the_figures_of_real_runs_on_any_number_of_cores),
        cmocka_unit_test(an_images_name_stays_text),
        cmocka_unit_test(a_run_that_went_wrong_has_no_figures),
        cmocka_unit_test(bad_requests_are_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

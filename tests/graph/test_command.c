/* cfasim verify, and the live verifier as cfasim run shows it. */
#include "tests/graph/subject.h"

#define SYRINGE "--app syringe --subpaths paths"

static void expect(int status, const char *words, const char *arguments)
{
    struct outcome outcome = shell("cfasim %s", arguments);
    require(outcome.status == status, "%s: status %d\n%s%s", arguments, outcome.status, outcome.out,
            outcome.err);
    assert_contains(status < 2 ? outcome.out : outcome.err, words);
}

static void check_saved_run(const char *board)
{
    shell_ok("cfasim select --policy static --board %s --app syringe --out paths", board);
    shell_ok("rm -rf logs && cfasim run --board %s " SYRINGE " --out logs --evidence saved", board);
    expect(0, "authentic and in order", "verify saved --app syringe");
    expect(0, "nothing authenticates", "verify logs " SYRINGE);
    expect(0, "\"accepted\"", "verify logs " SYRINGE " --json");
    expect(1, "program-memory", "verify saved --app mouse");
    expect(1, "control-flow-graph", "verify logs --app mouse --subpaths paths");
    expect(2, "--subpaths", "verify logs --app syringe");
    expect(2, "its own sub-paths", "verify saved " SYRINGE);
    shell_ok("head -c 500 saved > short");
    expect(3, "stops before", "verify short --app syringe");
    shell_ok("rm logs/$(ls logs | sort -n | tail -1)");
    expect(1, "end-of-path", "verify logs " SYRINGE);
}

TEST(a_saved_run_gets_the_same_verdict)
{
    check_saved_run("acfa");
    check_saved_run("stm32l552");
}

/* The run ends, with no report after the rejected one, only if the device obeys. */
static void check_halt(enum board_id board)
{
    const char *image = program_path(board, "shapes", "s");
    const char *run =
        format("run '%s' --slice-bytes 1024 --loop-bound scan=2 --evidence bad", image);
    struct outcome live = shell("cfasim %s --json", run);
    assert_int_equal(live.status, 1);
    assert_contains(live.out, "\"finished\": true");
    assert_contains(live.out, "loop-bound");
    assert_contains(live.out, board == BOARD_ACFA ? "\"slices\": 2," : "\"slices\": 1,");

    expect(3, "nothing in it is wrong", format("verify bad '%s'", image));
    struct outcome saved = shell("cfasim verify bad '%s' --loop-bound scan=2 --json", image);
    assert_int_equal(saved.status, 1);
    assert_contains(saved.out, "\"function\": \"scan\"");
    assert_contains(strstr(saved.out, "\"callers\""), "\"function\": \"application\"");
    assert_contains(saved.out, "programs/shapes.c\"");
}

TEST(a_rejected_device_halts)
{
    check_halt(BOARD_ACFA);
    check_halt(BOARD_STM32L552);
}

TEST(bad_input_is_named)
{
    const char *image = program_path(BOARD_ACFA, "shapes", "s");
    shell_ok("mkdir -p one && printf 'dffee040\\n2\\n1\\n' > one/0.cflog");
    expect(2, "name the firmware", "verify one");
    expect(2, "missing", "verify missing --app gps");
    expect(2, "comes first", format("verify '%s' one", image));
    expect(2, "stm32l552", format("verify one '%s'", program_path(BOARD_STM32L552, "shapes", "s")));
    static const char *const bounds[][2] = {
        {"spin", "is no loop bound"},       {"spun=3", "no such symbol"},
        {"only_called=3", "no loop there"}, {"shapes.c:1=3", "no code comes from that line"},
        {"0x1234=3", "no code at 0x1234"},  {"spin+x=3", "not a number"},
    };
    for (size_t i = 0; i < COUNT_OF(bounds); i++)
        expect(2, bounds[i][1], format("verify one '%s' --loop-bound %s", image, bounds[i][0]));
    expect(2, "built-in verifier", format("run '%s' --protocol none --loop-bound spin=3", image));
}

TEST(the_authors_runs_are_accepted)
{
    const char *published = reference_folder("CFASIM_PUBLISHED");
    const char *listings = reference_folder("CFASIM_LISTINGS");
    if (!published || !listings)
        skip();
    unsigned runs = 0;
    char application[32];
    char first[8];
    char listing[32];
    char arguments[200];
    char folder[32];
    for (const char *row = strchr(read_text(format("%s/acfa/cases.tsv", published)), '\n');
         row && sscanf(row, "%31s %7s %31s %199[^\t] %31s", application, first, listing, arguments,
                       folder) == 5;
         row = strchr(row + 1, '\n'), runs++) {
        const char *home = format("%s/acfa/%s", published, application);
        const char *constants =
            strstr(arguments, "constants.hex") ? format("'%s/constants.hex'", home) : "";
        expect(0, "accepted",
               format("verify '%s/%s' '%s/%s' %s --subpaths '%s/subpaths.txt' --first %s", home,
                      folder, listings, listing, constants, home, first));
    }
    assert_int_equal(runs, 43);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_saved_run_gets_the_same_verdict),
        cmocka_unit_test(a_rejected_device_halts),
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(the_authors_runs_are_accepted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

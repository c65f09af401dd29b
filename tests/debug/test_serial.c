/* `run --serial`, with this program as the outside verifier. */
#include <unistd.h>

#include "cfa/verifier/protocol/verifier.h"
#include "tests/debug/rig.h"
#include "tests/debug/served.h"

static void send_request(void *context, const uint8_t *bytes, size_t size)
{
    assert_int_equal(write(*(int *)context, bytes, size), size);
}

static bool accept_report(void *context, const struct report *report, struct rejection *rejection)
{
    (void)context, (void)report, (void)rejection;
    return true;
}

/* The rig only lends its image and sub-paths. */
static void verify_on(const char *place, const struct rig *rig)
{
    struct error error;
    int line = served_connect(place);
    const struct run_spec *spec = session_spec(rig->session);
    struct peer_config config = {
        .board = spec->board,
        .image = session_image(rig->session),
        .subpaths = &spec->subpaths,
        .slice_bytes = spec->slice_bytes,
        .seed = 7,
        .context = &line,
        .send = send_request,
        .report = accept_report,
    };
    struct peer *verifier = verifier_create(&config, &error);
    assert_ok(verifier, error);
    for (uint8_t byte; !verifier->result.finished; verifier->receive(verifier, byte))
        assert_int_equal(read(line, &byte, 1), 1);
    assert_int_equal(verifier->result.verdict, VERDICT_ACCEPTED);
    verifier->destroy(verifier);
    close(line);
}

static void check_outcome(struct served *served, enum board_id board)
{
    struct outcome outcome = served_wait(served);
    require(outcome.status == 0, "exited with %d: %s", outcome.status, outcome.err);
    assert_contains(outcome.out, "verdict       none");
    assert_contains(outcome.out, "audit         complete");
    shell_ok("cfasim run --app " RIG_APPLICATION " --board %s --first %d --out inside && "
             "diff -r inside outside && rm -r inside outside",
             board_name(board), RIG_SUBPATHS);
}

static void attest_over(enum board_id board, const char *where)
{
    struct rig *rig = rig_create(board);
    struct served served = serve("run --app " RIG_APPLICATION
                                 " --board %s --serial %s --out outside --record outside.recording",
                                 board_name(board), where);
    verify_on(served.place, rig);
    check_outcome(&served, board);
    assert_contains(shell_ok("cfasim replay outside.recording 2>&1"), "exactly");
    rig_destroy(rig);
}

BOARD_TEST(a_verifier_attests_over_a_port)
{
    attest_over(board, "0");
}

BOARD_TEST(a_verifier_attests_over_a_terminal)
{
    attest_over(board, "pty");
}

/* The files come from a second pass, for which the verifier is no longer there. */
TEST(input_under_gdb_is_journalled)
{
    struct rig *rig = rig_create(BOARD_ACFA);
    struct served served = serve("run --app " RIG_APPLICATION " --gdb 0 --serial 0 --out outside");
    int gdb = served_connect(served.place);
    assert_int_equal(write(gdb, "$c#63", 5), 5);
    verify_on(served_next_place(&served), rig);
    for (char byte = 0; byte != 'W';)
        assert_int_equal(read(gdb, &byte, 1), 1);
    close(gdb);
    check_outcome(&served, BOARD_ACFA);
    rig_destroy(rig);
}

TEST(a_verifier_that_leaves_ends_the_run)
{
    struct served served = serve("run --app " RIG_APPLICATION " --serial 0");
    close(served_connect(served.place));
    struct outcome outcome = served_wait(&served);
    assert_int_equal(outcome.status, 3);
    assert_contains(outcome.err, format("%s has been closed", served.place));
}

TEST(flags_that_cannot_work_are_refused)
{
    static const char *const cases[][2] = {
        {"--serial com1", "neither pty nor a port"},
        {"--serial 65536", "neither pty nor a port"},
        {"--serial pty --first 1", "give them to the outside verifier"},
        {"--serial pty --protocol cfasim", "leave out --protocol cfasim"},
        {"--protocol outside", "needs --serial"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome = shell("cfasim run --app geiger %s", cases[i][0]);
        assert_int_equal(outcome.status, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_EACH_BOARD(a_verifier_attests_over_a_port),
        ON_EACH_BOARD(a_verifier_attests_over_a_terminal),
        cmocka_unit_test(input_under_gdb_is_journalled),
        cmocka_unit_test(a_verifier_that_leaves_ends_the_run),
        cmocka_unit_test(flags_that_cannot_work_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

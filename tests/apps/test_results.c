/* Each application, on both boards and at every optimisation level, works out what its sensor was
 * given. */
#include "cfa/session/session.h"
#include "emu/core/cycle.h"
#include "tests/support/test.h"

/* Few reports, which are most of the work of a run. */
enum { SLICE_BYTES = 8192 };

struct expectation {
    const char *output; /* NULL ends a list */
    int32_t value;      /* in the output's last decimal place */
    int32_t tolerance;
};

struct example {
    const char *application;
    const char *stimulus;
    struct expectation expected[7];
};

static void check_outputs(const struct example *example, struct session *session, const char *name)
{
    const struct run_result *result = session_result(session);
    require(result->end == RUN_FINISHED, "%s: %s", name, result->why_unfinished.message);
    require(result->verifier.verdict == VERDICT_ACCEPTED, "%s: %s", name,
            result->verifier.rejection.reason);
    require(audit_is_complete(&result->audit), "%s: %s", name, result->audit.first_fault);

    for (const struct expectation *expected = example->expected; expected->output; expected++) {
        struct error error;
        int32_t value;
        require(world_read_output(session_world(session), expected->output, &value, &error),
                "%s: %s", name, error.message);
        require(abs(value - expected->value) <= expected->tolerance, "%s: %s is %d, not %d", name,
                expected->output, value, expected->value);
    }
}

static void check_build(const struct example *example, enum board_id board, const char *level)
{
    struct error error;
    struct run_spec *spec = run_spec_create();
    spec->slice_bytes = SLICE_BYTES;
    assert_ok(run_spec_add_application(spec, board, example->application, level, &error), error);
    run_spec_add_stimulus_bytes(spec, "example", (const uint8_t *)example->stimulus,
                                strlen(example->stimulus));
    struct session *session = session_create(spec, &error);
    assert_ok(session, error);
    session_run(session, NEVER);
    check_outputs(example, session,
                  format("%s on %s at -O%s", example->application, board_name(board), level));
    session_destroy(session);
    run_spec_destroy(spec);
}

static void check_level(const struct example *example, const char *level)
{
    check_build(example, BOARD_ACFA, level);
    check_build(example, BOARD_STM32L552, level);
}

static void check_all_levels(const struct example *example)
{
    check_level(example, "0");
    check_level(example, "2");
    check_level(example, "s");
}

static const char *bundled_stimulus(const char *name)
{
    return read_text(format(SOURCE_DIR "/traces/stimuli/%s.txt", name));
}

/* One turn of the polling loop is the resolution. */
TEST(the_ranger_measures_the_distance)
{
    check_all_levels(&(struct example){
        "ultrasonic", "set distance 170", {{"distance", 170, 4}, {"zone", 2, 0}}});
    check_level(&(struct example){"ultrasonic",
                                  "set distance 1100",
                                  {{"distance", 1100, 4}, {"zone", 0, 0}}},
                "s");
}

TEST(the_thermometer_decodes_its_frame)
{
    check_all_levels(&(struct example){
        "temperature",
        "set temperature -12.7\nset humidity 83.4",
        {{"temperature", -127, 0}, {"humidity", 834, 0}, {"comfort", 1, 0}, {"fault", 0, 0}}});
    check_level(&(struct example){"temperature", "set flipped_bit 13", {{"fault", 2, 0}}}, "s");
    check_build(&(struct example){"temperature",
                                  bundled_stimulus("temperature-broken-wire"),
                                  {{"fault", 1, 0}}},
                BOARD_ACFA, "s");
}

TEST(the_pump_delivers_what_it_is_told)
{
    check_all_levels(&(struct example){
        "syringe",
        "set dose 14\nset boluses 3\nset withdraw 6",
        {{"total", 36, 0}, {"delivered", 36, 0}, {"remaining", 3964, 0}, {"refused", 0, 0}}});
    check_level(&(struct example){"syringe",
                                  bundled_stimulus("syringe-commands"),
                                  {{"total", 160, 0}, {"delivered", 160, 0}, {"refused", 2, 0}}},
                "s");
}

/* One pulse more or less is 250 counts a second, or 86 microsieverts an hour. */
TEST(the_counter_finds_the_rate)
{
    check_all_levels(
        &(struct example){"geiger",
                          "set rate 9000",
                          {{"rate", 9000, 250}, {"dose_rate", 3085, 86}, {"alarm", 2, 0}}});
    check_level(&(struct example){"geiger", "set rate 0", {{"rate", 0, 0}, {"alarm", 0, 0}}}, "s");
}

/* 32 frames at 8 and at 24 pixels. */
TEST(the_mouse_follows_the_stick)
{
    check_all_levels(
        &(struct example){"mouse",
                          "set x 82\nset y -120\nset tremor 0",
                          {{"cursor_x", 256, 0}, {"cursor_y", -768, 0}, {"clicks", 1, 0}}});
}

TEST(the_parser_extracts_the_fix)
{
    check_all_levels(&(struct example){
        "gps",
        "set latitude -33.8568\nset longitude 151.2153\nset altitude -4.5\nset satellites 11\n"
        "set speed 901.2",
        {{"latitude", -338568, 0},
         {"longitude", 1512153, 0},
         {"altitude", -45, 0},
         {"satellites", 11, 0},
         {"speed", 9012, 0},
         {"discarded", 0, 0}}});
    check_level(&(struct example){"gps",
                                  bundled_stimulus("gps-noisy-link"),
                                  {{"latitude", 514778, 0},
                                   {"longitude", -15, 0},
                                   {"altitude", 465, 0},
                                   {"discarded", 1, 0}}},
                "s");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ranger_measures_the_distance),
        cmocka_unit_test(the_thermometer_decodes_its_frame),
        cmocka_unit_test(the_pump_delivers_what_it_is_told),
        cmocka_unit_test(the_counter_finds_the_rate),
        cmocka_unit_test(the_mouse_follows_the_stick),
        cmocka_unit_test(the_parser_extracts_the_fix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

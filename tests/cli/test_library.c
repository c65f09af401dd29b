/* The public header. */
#include "include/cfasim.h"
#include "tests/support/test.h"

#define VECTOR SOURCE_DIR "/traces/rtl-vectors/"

static void count_bytes(void *total, const uint32_t *entries, size_t count)
{
    *(size_t *)total += count * sizeof *entries;
}

static void assert_figure(const char *json, const char *key, uint64_t value)
{
    assert_contains(json, format("\"%s\": %llu,", key, (unsigned long long)value));
}

TEST(a_run_gives_what_the_command_gives)
{
    size_t bytes = 0;
    struct cfasim *simulation = cfasim_create("acfa");
    assert_true(cfasim_add_application(simulation, "temperature"));
    assert_true(cfasim_use_subpaths(simulation, NULL, 3));
    assert_true(cfasim_set_input(simulation, "temperature", "-12.5"));
    assert_true(cfasim_set_slice_bytes(simulation, 512));
    assert_true(cfasim_on_slice(simulation, count_bytes, &bytes));
    assert_int_equal(cfasim_run(simulation, 1000), CFASIM_PAUSED);
    assert_string_equal(cfasim_verdict(simulation), "none");
    assert_int_equal(cfasim_run(simulation, CFASIM_TO_THE_END), CFASIM_FINISHED);

    const char *json = shell_ok("cfasim run --app temperature --first 3 --set temperature=-12.5 "
                                "--slice-bytes 512 --json");
    assert_figure(json, "instructions", cfasim_count(simulation, CFASIM_INSTRUCTIONS));
    assert_figure(json, "cycles", cfasim_count(simulation, CFASIM_CYCLES));
    assert_figure(json, "trusted_cycles", cfasim_count(simulation, CFASIM_TRUSTED_CYCLES));
    assert_figure(json, "slices", cfasim_count(simulation, CFASIM_SLICES));
    assert_figure(json, "log_bytes", cfasim_count(simulation, CFASIM_LOG_BYTES));
    assert_figure(json, "log_bytes", bytes);
    assert_string_equal(cfasim_verdict(simulation), "accepted");
    assert_string_equal(cfasim_rejection(simulation), "");
    assert_true(cfasim_audit_complete(simulation));

    double value = 0;
    assert_true(cfasim_read_output(simulation, "temperature", &value) && value == -12.5);
    assert_false(cfasim_read_output(simulation, "colour", &value));
    cfasim_destroy(simulation);
}

TEST(an_image_can_be_stopped_and_looked_into)
{
    uint32_t value = 0;
    uint8_t vector[2];
    struct cfasim *simulation = cfasim_create(NULL);
    cfasim_add_image(simulation, VECTOR "periph-1/image.hex");
    cfasim_add_stimulus(simulation, VECTOR "periph-1/stimulus.txt");
    cfasim_set_slice_bytes(simulation, 64);
    cfasim_set_max_cycles(simulation, 282);
    assert_false(cfasim_read_register(simulation, "pc", &value));
    assert_int_equal(cfasim_run(simulation, CFASIM_TO_THE_END), CFASIM_UNFINISHED);
    assert_contains(cfasim_error(simulation), "282 cycles");

    assert_true(cfasim_read_register(simulation, "pc", &value));
    assert_contains(shell_ok("gzip -dc " VECTOR "periph-1/trace.txt.gz"),
                    format("\n282 %x", value));
    assert_false(cfasim_read_register(simulation, "r16", &value));
    assert_true(cfasim_read_memory(simulation, 0xfffe, vector, sizeof vector));
    assert_int_equal(vector[1] << 8 | vector[0], 0xe000);
    cfasim_destroy(simulation);
}

TEST(a_rule_can_be_turned_off)
{
    for (int disabled = 0; disabled <= 1; disabled++) {
        struct cfasim *simulation = cfasim_create(NULL);
        cfasim_add_image(simulation, VECTOR "reset-key/image.hex");
        assert_true(!disabled || cfasim_disable_rule(simulation, "key"));
        assert_int_equal(cfasim_run(simulation, CFASIM_TO_THE_END), CFASIM_FINISHED);
        assert_int_equal(cfasim_count(simulation, CFASIM_RESETS), !disabled);
        cfasim_destroy(simulation);
    }
}

TEST(the_first_failure_is_kept)
{
    struct cfasim *simulation = cfasim_create("acfa");
    assert_false(cfasim_add_image(simulation, "absent.elf"));
    assert_false(cfasim_add_application(simulation, "gps"));
    assert_int_equal(cfasim_run(simulation, CFASIM_TO_THE_END), CFASIM_BAD_SETUP);
    assert_contains(cfasim_error(simulation), "absent.elf");
    assert_int_equal(cfasim_count(simulation, CFASIM_CYCLES), 0);
    cfasim_destroy(simulation);

    simulation = cfasim_create("acfa");
    cfasim_add_application(simulation, "gps");
    assert_int_equal(cfasim_run(simulation, 1), CFASIM_PAUSED);
    assert_false(cfasim_use_subpaths(simulation, NULL, CFASIM_ALL_SUBPATHS));
    assert_contains(cfasim_error(simulation), "before the run");
    cfasim_destroy(simulation);
    assert_contains(shell_ok("cfasim --version"), cfasim_version());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_gives_what_the_command_gives),
        cmocka_unit_test(an_image_can_be_stopped_and_looked_into),
        cmocka_unit_test(a_rule_can_be_turned_off),
        cmocka_unit_test(the_first_failure_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

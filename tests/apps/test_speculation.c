/* The bundled sub-paths. With any number of them a run is accepted, its audit is complete, and its
 * log expands to the baseline. */
#include "frontend/sweep/measurement.h"
#include "peripherals/outside/world.h"
#include "tests/support/test.h"

#define STALE "the sub-paths no longer fit the firmware; see docs/measuring.md"

static struct error error;

/* A sub-path that was chosen for another build holds addresses that do not occur. */
static bool occurs_in(const struct subpath *subpath, const struct recording *baseline)
{
    return memmem(baseline->transfers.items, baseline->transfers.count * sizeof(uint32_t),
                  subpath->entries, subpath->length * sizeof(uint32_t));
}

static void check_application(enum board_id board, const char *application)
{
    const char *name = format("%s on %s", application, board_name(board));
    struct run_spec *spec = run_spec_create();
    struct measurement plain;
    struct recording baseline;
    assert_ok(run_spec_add_application(spec, board, application, NULL, &error), error);
    measure_baseline(spec, 0, &plain, &baseline);
    require(plain.status == STATUS_OK, "%s: %s", name, plain.problem.message);

    struct measurement run = plain;
    for (uint32_t first = 1; first <= RUN_DEFAULT_DETECTORS; first++) {
        assert_ok(run_spec_use_bundled_subpaths(spec, first, &error), error);
        require(occurs_in(&spec->subpaths.paths[first - 1], &baseline), "%s: " STALE, name);
        measure_speculation(spec, &baseline, &run);
        require(run.status == STATUS_OK, "%s with %u: %s", name, first, run.problem.message);
        require(run.log_bytes < plain.log_bytes, "%s with %u: nothing is saved", name, first);
    }
    require(2 * run.log_bytes < plain.log_bytes, "%s: the log does not halve", name);
    require(run.seconds < plain.seconds, "%s: no time is saved", name);
    recording_free(&baseline);
    run_spec_destroy(spec);
}

TEST(on_acfa)
{
    for (const char *const *name = application_names; *name; name++)
        check_application(BOARD_ACFA, *name);
}

TEST(on_stm32l552)
{
    for (const char *const *name = application_names; *name; name++)
        check_application(BOARD_STM32L552, *name);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(on_acfa), cmocka_unit_test(on_stm32l552)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The generated programs that were run on the prototype's RTL. */
#include <glob.h>

#include "tests/support/test.h"

/* After a reset the vector's trace stops, while its slices cover the whole run. */
static void check_vector(const char *folder, const char *name)
{
    const char *out = scratch_path(name);
    shell_ok("cd '%s' && cfasim run image.hex $(cat args) --out '%s' --trace '%s.trace'", folder,
             out, out);
    shell_ok("gzip -dc '%s/trace.txt.gz' >rtl.trace && head -n %s '%s.trace' | cmp - rtl.trace && "
             "diff -r '%s' '%s/expected'",
             folder, strncmp(name, "reset-", 6) == 0 ? "$(wc -l <rtl.trace)" : "-0", out, out,
             folder);
}

TEST(every_vector_gives_the_rtl_trace_and_slices)
{
    glob_t found;
    assert_int_equal(glob(SOURCE_DIR "/traces/rtl-vectors/*", GLOB_ONLYDIR, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, 51);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check_vector(found.gl_pathv[i], strrchr(found.gl_pathv[i], '/') + 1);
    globfree(&found);
}

static const char *run_vector(const char *name, const char *flags)
{
    return shell_ok("cd '" SOURCE_DIR
                    "/traces/rtl-vectors/%s' && cfasim run image.hex $(cat args) %s",
                    name, flags);
}

TEST(the_audit_names_the_erratum_that_lost_evidence)
{
    const char *const cases[][2] = {{"erratum-lost-flush", "erratum E1"},
                                    {"erratum-orphan-count-1", "erratum E2"},
                                    {"erratum-orphan-count-2", "erratum E2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *summary = run_vector(cases[i][0], "");
        assert_contains(summary, "audit         incomplete");
        assert_contains(summary, cases[i][1]);
        assert_contains(run_vector(cases[i][0], "--mend-errata"), "audit         complete");
    }
}

TEST(each_reset_names_its_rule_and_keeps_the_log)
{
    const char *const cases[][2] = {
        {"blockmem", "blockmem"}, {"code", "program-memory"}, {"key", "key"},
        {"log", "cflog"},         {"metadata", "metadata"},   {"midtcb", "tcb-atomicity"},
        {"tcbdata", "tcb-data"},  {"timer", "timer"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *summary = run_vector(format("reset-%s", cases[i][0]), "--json");
        assert_contains(summary, format("\"rule\": \"%s\"", cases[i][1]));
        assert_contains(summary, "\"reset_count\": 1,");
        assert_contains(summary, "\"audit\": \"complete\"");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vector_gives_the_rtl_trace_and_slices),
        cmocka_unit_test(the_audit_names_the_erratum_that_lost_evidence),
        cmocka_unit_test(each_reset_names_its_rule_and_keeps_the_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

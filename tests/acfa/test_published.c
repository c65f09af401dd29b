/* The authors' own firmware gives their published logs, in the RTL's cycle counts. */
#include "tests/support/test.h"

static const char *published;
static const char *listings;

enum column { APPLICATION, SUBPATHS, LISTING, FLAGS, EXPECTED, INSTRUCTIONS, LAST_CYCLE, COLUMNS };

static void check_case(char *row, int number)
{
    const char *cells[COLUMNS];
    for (int i = 0; i < COLUMNS; i++) {
        cells[i] = strsep(&row, "\t");
        require(cells[i], "case %d has only %d columns", number, i);
    }
    const char *out = scratch_path(format("case-%d", number));
    const char *trace = scratch_path("trace");
    shell_ok(
        "cd '%s/acfa/%s' && cfasim run '%s/%s' %s --out '%s' --trace '%s' && diff -r '%s' '%s'",
        published, cells[APPLICATION], listings, cells[LISTING], cells[FLAGS], out, trace, out,
        cells[EXPECTED]);
    assert_string_equal(shell_ok("wc -l <trace; tail -n 1 trace | cut -d ' ' -f 1"),
                        format("%s\n%s\n", cells[INSTRUCTIONS], cells[LAST_CYCLE]));
}

TEST(all_cases_match_byte_for_byte)
{
    char *table = strdup(read_text(format("%s/acfa/cases.tsv", published)));
    char *rest;
    int count = 0;
    strtok_r(table, "\r\n", &rest);
    for (char *row; (row = strtok_r(NULL, "\r\n", &rest));)
        check_case(row, count++);
    assert_int_equal(count, 43);
    free(table);
}

int main(void)
{
    published = reference_folder("CFASIM_PUBLISHED");
    listings = reference_folder("CFASIM_LISTINGS");
    if (!published || !listings)
        return TEST_SKIPPED;
    const struct CMUnitTest tests[] = {cmocka_unit_test(all_cases_match_byte_for_byte)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

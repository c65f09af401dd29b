/* Types each command of the labs, and compares what it prints with what the page shows. There, a
 * line of "..." stands for any lines, and "..." within a line for any text. */
#include "tests/support/test.h"

#define BLOCK_START "```console\n"
#define BLOCK_END "```\n"
#define PROMPT "$ "
#define GAP "..."

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *next_line(const char *text)
{
    const char *end = strchrnul(text, '\n');
    return *end ? end + 1 : end;
}

static bool line_matches(const char *shown, const char *printed)
{
    const char *after_gap = NULL;
    const char *gap_end = printed;
    for (;;) {
        if (starts_with(shown, GAP)) {
            after_gap = shown += strlen(GAP);
            gap_end = printed;
        } else if (*shown == *printed && *shown != '\n' && *shown) {
            shown++, printed++;
        } else if (*shown == *printed) {
            return true;
        } else if (after_gap && *gap_end && *gap_end != '\n') {
            shown = after_gap;
            printed = ++gap_end;
        } else {
            return false;
        }
    }
}

static bool matches(const char *shown, const char *printed)
{
    const char *after_gap = NULL;
    const char *gap_end = printed;
    while (*shown || *printed) {
        if (starts_with(shown, GAP "\n")) {
            after_gap = shown = next_line(shown);
            gap_end = printed;
        } else if (*shown && *printed && line_matches(shown, printed)) {
            shown = next_line(shown);
            printed = next_line(printed);
        } else if (after_gap && *gap_end) {
            shown = after_gap;
            printed = gap_end = next_line(gap_end);
        } else {
            return false;
        }
    }
    return true;
}

/* Returns what follows the command's output on the page. */
static const char *check_command(const char *page, const char *line)
{
    assert_true(starts_with(line, PROMPT));
    const char *start = next_line(line);
    const char *end = start;
    while (*end && !starts_with(end, PROMPT) && !starts_with(end, BLOCK_END))
        end = next_line(end);
    line += strlen(PROMPT);
    const char *command = format("%.*s", (int)(start - line - 1), line);
    const char *shown = format("%.*s", (int)(end - start), start);

    struct outcome outcome = shell("cd %s && { %s\n} 2>&1", page, command);
    require(outcome.status <= 1 && matches(shown, outcome.out),
            "docs/labs/%s.md: %s\nshould print:\n%sbut exits with %d and prints:\n%s", page,
            command, shown, outcome.status, outcome.out);
    return end;
}

static void do_lab(void **state)
{
    const char *page = *state;
    shell_ok("cp -r '%s/docs/labs' %s", SOURCE_DIR, page);
    const char *text = read_text(format(SOURCE_DIR "/docs/labs/%s.md", page));
    assert_contains(text, "**Goal.**");
    assert_contains(text, "## Questions");
    size_t commands = 0;
    while ((text = strstr(text, BLOCK_START)))
        for (text += strlen(BLOCK_START); !starts_with(text, BLOCK_END); commands++)
            text = check_command(page, text);
    assert_true(commands >= 4);
}

TEST(only_gaps_may_differ)
{
    assert_true(matches("a...c\n...\nz\n", "abcbc\nz\ny\nz\n"));
    assert_false(matches("a...c\n", "a\nc\n"));
    assert_false(matches("a\n", "a\nb\n"));
    assert_false(matches("a\n...\nb\n", "a\nbc\n"));
    assert_false(matches("", "a\n"));
}

TEST(explain_lists_what_it_cannot_read_and_goes_on)
{
    scratch_file("odd/0.cflog", "dffee040\n11110003\ne040e04c\n6\n3\n");
    const char *listed = shell_ok("cfasim explain odd --app geiger");
    assert_true(
        matches("slice 0\n...\n   2  11110003  ...sub-path...\n   3  e040e04c  attested_start...\n",
                listed));
    assert_contains(shell("cfasim explain odd").err, "name the firmware");
    assert_contains(shell("cfasim explain odd --app geiger --slice 1").err,
                    "the last slice of odd is 0");
}

#define LAB(page)                                                                                  \
    {                                                                                              \
        .name = (page), .test_func = do_lab, .initial_state = (page)                               \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_gaps_may_differ),
        cmocka_unit_test(explain_lists_what_it_cannot_read_and_goes_on),
        LAB("1-read-a-cflog"),
        LAB("2-choose-sub-paths"),
        LAB("3-catch-a-rop-attack"),
        LAB("4-guard-blockmem"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

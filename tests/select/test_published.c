/* compress and select on the authors' published logs. */
#include "speccfa/select/select.h"

#include <math.h>
#include <unistd.h>

#include "tests/support/test.h"

static const char *published;
static struct error error;

static const struct application {
    enum board_id board;
    const char *name;
    uint32_t authors_total; /* log and BlockMem bytes with all their sub-paths */
    struct log_rules rules;
} applications[] = {
    {BOARD_ACFA, "ultrasonic", 128, {.slice_bytes = 256}},
    {BOARD_ACFA, "temperature", 264, {.slice_bytes = 256}},
    {BOARD_ACFA, "geiger", 940, {.slice_bytes = 256}},
    {BOARD_ACFA, "syringe", 1880, {.slice_bytes = 256}},
    {BOARD_ACFA, "mouse", 18484, {.slice_bytes = 2048}},
    {BOARD_ACFA, "gps", 8604, {.slice_bytes = 256, .repeat_rule = REPEAT_EAGER}},
    {BOARD_STM32L552, "ultrasonic", 108, {.slice_bytes = 256}},
    {BOARD_STM32L552, "temperature", 252, {.slice_bytes = 256}},
    {BOARD_STM32L552, "geiger", 372, {.slice_bytes = 256}},
    {BOARD_STM32L552, "syringe", 648, {.slice_bytes = 256}},
    {BOARD_STM32L552, "mouse", 6892, {.slice_bytes = 256}},
    {BOARD_STM32L552, "gps", 1384, {.slice_bytes = 256}},
};

static const char *path_of(const struct application *application, const char *name)
{
    return format("%s/%s/%s/%s", published, board_name(application->board), application->name,
                  name);
}

static bool same_log(const struct cflog *a, const struct cflog *b)
{
    return a->entries.count == b->entries.count && a->slices.count == b->slices.count &&
           !memcmp(a->entries.items, b->entries.items, a->entries.count * sizeof(uint32_t)) &&
           !memcmp(a->slices.items, b->slices.items, a->slices.count * sizeof(size_t));
}

static void check_folder(const struct application *application, const struct recording *baseline,
                         const char *folder, uint32_t first)
{
    struct subpaths subpaths;
    struct cflog theirs = {0};
    struct cflog ours = {0};
    assert_ok(subpaths_load(&subpaths, path_of(application, "subpaths.txt"), application->board,
                            first, &error),
              error);
    assert_ok(cflog_load(&theirs, folder, &error), error);
    compress_apply(baseline, &subpaths, &application->rules, &ours);
    assert_ok(compress_check(baseline, &subpaths, &ours, &error), error);

    if (application->board == BOARD_STM32L552) {
        require(same_log(&ours, &theirs), "%s differs", folder);
    } else if (strcmp(application->name, "temperature") != 0) {
        double our_bytes = 4.0 * (double)ours.entries.count;
        double their_bytes = 4.0 * (double)theirs.entries.count;
        require(fabs(our_bytes - their_bytes) <= fmax(8, 0.03 * their_bytes),
                "%s: %.0f bytes, not %.0f", folder, our_bytes, their_bytes);
    }
    cflog_free(&theirs);
    cflog_free(&ours);
}

TEST(compress_gives_the_published_logs)
{
    unsigned folders[BOARD_STM32L552 + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(applications); i++) {
        const struct application *application = &applications[i];
        struct recording baseline;
        assert_ok(recording_load(&baseline, path_of(application, "0"), &error), error);
        for (uint32_t first = 1; first <= 8; first++) {
            const char *folder = path_of(application, format("%u", first));
            if (access(folder, R_OK) != 0)
                continue;
            check_folder(application, &baseline, folder, first);
            folders[application->board]++;
        }
        recording_free(&baseline);
    }
    assert_int_equal(folders[BOARD_ACFA], 46);
    assert_int_equal(folders[BOARD_STM32L552], 46);
}

TEST(best_beats_the_authors_choice)
{
    double product = 1;
    for (size_t i = 0; i < COUNT_OF(applications); i++) {
        const struct application *application = &applications[i];
        struct selection selection = selection_defaults(POLICY_BEST, 8);
        selection.rules.slice_bytes = application->rules.slice_bytes;
        struct recording baseline;
        struct subpaths subpaths;
        struct cflog log = {0};
        assert_ok(recording_load(&baseline, path_of(application, "0"), &error), error);
        assert_ok(select_subpaths(&selection, &baseline, 1, &subpaths, &error), error);
        compress_apply(&baseline, &subpaths, &selection.rules, &log);
        assert_ok(compress_check(&baseline, &subpaths, &log, &error), error);

        size_t total = 4 * log.entries.count + subpaths_bytes(&subpaths);
        print_message("%-10s %-12s %6zu bytes; the authors' %6u\n", board_name(application->board),
                      application->name, total, application->authors_total);
        assert_in_range(total, 1, application->authors_total);
        product *= (double)total / application->authors_total;
        cflog_free(&log);
        recording_free(&baseline);
    }
    size_t count = COUNT_OF(applications);
    double mean = pow(product, 1.0 / (double)count);
    print_message("geometric mean of the ratios: %.3f\n", mean);
    assert_true(mean <= 0.80);
}

int main(void)
{
    published = reference_folder("CFASIM_PUBLISHED");
    if (!published)
        return TEST_SKIPPED;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compress_gives_the_published_logs),
        cmocka_unit_test(best_beats_the_authors_choice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

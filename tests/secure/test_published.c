/* The Secure world's speculation code against the logs that the authors took on their board. */
#include <unistd.h>

#include "cfa/log/cflog.h"
#include "speccfa/software_log.h"
#include "speccfa/subpaths.h"
#include "tests/support/test.h"

static const char *published;
static struct software_log slice;

static void assert_slice(const struct cflog *expected, size_t index, const char *folder)
{
    require(index < expected->slices.count, "%s has only %zu slices", folder, index);
    struct slice wanted = cflog_slice(expected, index);
    require(wanted.count == slice.count &&
                memcmp(wanted.entries, slice.entries, slice.count * sizeof(uint32_t)) == 0,
            "%s: slice %zu differs", folder, index);
}

static void check_folder(const struct cflog *baseline, const char *app, uint32_t count)
{
    static struct subpaths subpaths;
    struct error error;
    struct cflog expected = {0};
    const char *folder = format("%s/%u", app, count);
    assert_ok(cflog_load(&expected, folder, &error), error);
    assert_ok(
        subpaths_load(&subpaths, format("%s/subpaths.txt", app), BOARD_STM32L552, count, &error),
        error);

    software_log_init(&slice, 256);
    for (uint32_t i = 0; i < count; i++)
        assert_true(
            software_log_add_subpath(&slice, subpaths.paths[i].entries, subpaths.paths[i].length));
    size_t slices = 0;
    for (size_t i = 0; i < baseline->entries.count; i++) {
        if (software_log_is_full(&slice)) {
            assert_slice(&expected, slices++, folder);
            software_log_start_slice(&slice, baseline->entries.items[i]);
        } else {
            software_log_record(&slice, baseline->entries.items[i]);
        }
    }
    assert_slice(&expected, slices++, folder);
    assert_int_equal(slices, expected.slices.count);
    cflog_free(&expected);
}

TEST(each_baseline_gives_every_published_folder)
{
    static const char *const apps[] = {"geiger",  "gps",         "mouse",
                                       "syringe", "temperature", "ultrasonic"};
    unsigned folders = 0;
    for (size_t i = 0; i < COUNT_OF(apps); i++) {
        const char *app = format("%s/stm32l552/%s", published, apps[i]);
        struct error error;
        struct cflog baseline = {0};
        assert_ok(cflog_load(&baseline, format("%s/0", app), &error), error);
        for (uint32_t count = 1; access(format("%s/%u", app, count), F_OK) == 0; count++) {
            check_folder(&baseline, app, count);
            folders++;
        }
        cflog_free(&baseline);
    }
    assert_int_equal(folders, 46);
}

int main(void)
{
    published = reference_folder("CFASIM_PUBLISHED");
    if (!published)
        return TEST_SKIPPED;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_baseline_gives_every_published_folder)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

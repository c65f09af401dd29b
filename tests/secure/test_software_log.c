#include "emu/core/random.h"
#include "speccfa/software_log.h"
#include "tests/support/test.h"

#define ID(index) (SOFTWARE_LOG_ID | (index))
#define TIMES(count) (SOFTWARE_LOG_COUNT | (count))
#define LIST(...)                                                                                  \
    (const uint32_t[]){__VA_ARGS__}, (uint32_t)COUNT_OF(((const uint32_t[]){__VA_ARGS__}))

static struct software_log slice;

static void record(const uint32_t *destinations, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        software_log_record(&slice, destinations[i]);
}

static void assert_log(const uint32_t *entries, uint32_t count)
{
    assert_int_equal(slice.count, count);
    assert_memory_equal(slice.entries, entries, count * sizeof *entries);
}

TEST(repeats_share_one_id_and_a_count)
{
    software_log_init(&slice, 256);
    software_log_add_subpath(&slice, LIST(2, 4));
    record(LIST(2, 2, 4, 2, 4, 2, 4, 6, 2, 4));
    assert_log(LIST(2, ID(0), TIMES(3), 6, ID(0)));
    assert_int_equal(slice.matches, 4);
}

TEST(a_hit_is_not_erased_by_an_overlapping_subpath)
{
    software_log_init(&slice, 256);
    software_log_add_subpath(&slice, LIST(1, 2, 3));
    software_log_add_subpath(&slice, LIST(3, 4, 5));
    record(LIST(1, 2, 3, 4, 5));
    assert_log(LIST(ID(0), 4, 5));
}

TEST(a_full_count_starts_a_new_id)
{
    software_log_init(&slice, 256);
    software_log_add_subpath(&slice, LIST(8));
    for (int i = 0; i < 65535 + 2; i++)
        software_log_record(&slice, 8);
    assert_log(LIST(ID(0), TIMES(65535), ID(0), TIMES(2)));
}

TEST(a_destination_that_looks_like_an_id_is_not_counted_on)
{
    software_log_init(&slice, 256);
    software_log_add_subpath(&slice, LIST(8));
    record(LIST(ID(0), 8));
    assert_log(LIST(ID(0), ID(0)));
}

TEST(nothing_matches_across_slices_or_on_a_first_entry)
{
    software_log_init(&slice, 8);
    software_log_add_subpath(&slice, LIST(2, 4));
    record(LIST(6, 2));
    assert_true(software_log_is_full(&slice));
    software_log_start_slice(&slice, 2);
    record(LIST(4));
    assert_log(LIST(2, 4));
}

TEST(sizes_are_limited)
{
    static const uint32_t entries[256];
    assert_false(software_log_init(&slice, 0));
    assert_false(software_log_init(&slice, 6));
    assert_false(software_log_init(&slice, 16388));
    assert_true(software_log_init(&slice, 16384));

    assert_false(software_log_add_subpath(&slice, entries, 0));
    assert_false(software_log_add_subpath(&slice, entries, 256));
    for (int i = 0; i < 4; i++)
        assert_true(software_log_add_subpath(&slice, entries, 255));
    assert_false(software_log_add_subpath(&slice, entries, 2));
    assert_true(software_log_add_subpath(&slice, entries, 1));

    software_log_remove_subpaths(&slice);
    for (int i = 0; i < 32; i++)
        assert_true(software_log_add_subpath(&slice, entries, 1));
    assert_false(software_log_add_subpath(&slice, entries, 1));
}

static size_t expand(uint32_t *out)
{
    size_t count = 0;
    for (uint32_t i = 0; i < slice.count; i++) {
        uint32_t entry = slice.entries[i];
        if (entry < SOFTWARE_LOG_ID) {
            out[count++] = entry;
            continue;
        }
        const struct software_subpath *subpath = &slice.subpaths[entry - SOFTWARE_LOG_ID];
        bool has_count = i + 1 < slice.count && slice.entries[i + 1] > SOFTWARE_LOG_COUNT;
        for (uint32_t n = has_count ? slice.entries[++i] - SOFTWARE_LOG_COUNT : 1; n > 0; n--)
            for (uint32_t k = 0; k < subpath->length; k++)
                out[count++] = slice.subpath_entries[subpath->start + k];
    }
    return count;
}

TEST(random_streams_expand_to_themselves)
{
    enum { LENGTH = 500, SAME_BUCKET = 2 * SOFTWARE_LOG_BUCKETS };
    uint64_t seed = 1;
    uint64_t matches = 0;
    for (int round = 0; round < 500; round++) {
        uint32_t stream[LENGTH];
        uint32_t expanded[LENGTH];
        for (int i = 0; i < LENGTH; i++)
            stream[i] = 2 * random_below(&seed, 2) + SAME_BUCKET * random_below(&seed, 2);
        software_log_init(&slice, sizeof stream);
        for (uint32_t paths = 1 + random_below(&seed, 32); paths > 0; paths--)
            software_log_add_subpath(&slice, &stream[random_below(&seed, LENGTH - 8)],
                                     1 + random_below(&seed, 8));
        record(stream, LENGTH);
        assert_int_equal(expand(expanded), LENGTH);
        assert_memory_equal(expanded, stream, sizeof stream);
        matches += slice.matches;
    }
    assert_true(matches > 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_share_one_id_and_a_count),
        cmocka_unit_test(a_hit_is_not_erased_by_an_overlapping_subpath),
        cmocka_unit_test(a_full_count_starts_a_new_id),
        cmocka_unit_test(a_destination_that_looks_like_an_id_is_not_counted_on),
        cmocka_unit_test(nothing_matches_across_slices_or_on_a_first_entry),
        cmocka_unit_test(sizes_are_limited),
        cmocka_unit_test(random_streams_expand_to_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

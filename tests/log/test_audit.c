#include "cfa/log/audit.h"
#include "emu/core/random.h"
#include "speccfa/detect_cache.h"
#include "tests/support/test.h"

#define FIRST 0xe100e104
#define SECOND 0xe108e100
#define RETURN 0xdffee100
#define ID 0x11110001

static const struct subpaths loop = {1, {{2, {FIRST, SECOND}}}};

/* The loop runs `passes` times; `altered` is the index of a transfer that went elsewhere. */
static const char *judge(uint32_t passes, uint32_t altered, const uint32_t *slice, size_t count)
{
    static struct audit audit;
    audit = (struct audit){0};
    for (uint32_t i = 0; i < 2 * passes; i++)
        audit_transfer(&audit, (i % 2 ? SECOND : FIRST) + (i == altered ? 2 : 0));
    audit_slice(&audit, BOARD_ACFA, &loop, slice, count);
    audit_finish(&audit);
    return audit_is_complete(&audit) ? "complete" : audit.first_fault;
}

#define JUDGE(passes, altered, ...)                                                                \
    judge(passes, altered, (const uint32_t[]){__VA_ARGS__},                                        \
          COUNT_OF(((const uint32_t[]){__VA_ARGS__})))

TEST(any_difference_is_found_whether_the_transfers_were_kept_or_digested)
{
    for (uint32_t passes = 3; passes < 100000; passes *= 11) {
        assert_string_equal(JUDGE(passes, UINT32_MAX, RETURN, ID, passes), "complete");
        assert_string_equal(JUDGE(passes, UINT32_MAX, RETURN, FIRST, SECOND, ID, passes - 1),
                            "complete");
        assert_contains(JUDGE(passes, UINT32_MAX, RETURN, ID, passes + 1), "transfers, but");
        assert_contains(JUDGE(passes, UINT32_MAX, RETURN, ID, passes - 1), "transfers, but");
        for (uint32_t altered = 0; altered < 2 * passes; altered += 1 + passes / 3) {
            assert_contains(JUDGE(passes, altered, ID, passes), "other transfers");
            assert_contains(JUDGE(passes, altered, RETURN, FIRST, SECOND, ID, passes - 1),
                            "other transfers");
        }
    }
}

TEST(a_slice_that_cannot_be_read_is_a_fault)
{
    assert_contains(JUDGE(2, UINT32_MAX, RETURN, 2), "a count with no ID");
    assert_contains(JUDGE(1, UINT32_MAX, RETURN, ID + 1), "ID of sub-path 2");
}

/* Enough different positions to fill the cache many times over. */
TEST(the_detectors_cache_answers_as_the_detectors_do)
{
    static struct detect_cache cache;
    static struct block_detectors direct;
    static struct block_detectors cached;
    uint64_t random = 1;
    direct.subpaths.count = SUBPATHS_MAX;
    for (uint32_t i = 0; i < SUBPATHS_MAX; i++) {
        direct.subpaths.paths[i].length = 7 + i % 4;
        for (uint32_t j = 0; j < direct.subpaths.paths[i].length; j++)
            direct.subpaths.paths[i].entries[j] = random_below(&random, 2) ? FIRST : SECOND;
    }
    block_detect_refresh(&direct);
    cached = direct;

    unsigned matches = 0;
    unsigned clearings = 0;
    uint32_t position = detect_cache_enter(&cache, &cached);
    for (int i = 0; i < 100000; i++) {
        uint32_t entry = random_below(&random, 2) ? FIRST : SECOND;
        bool back_to_back = random_below(&random, 2);
        uint32_t known = cache.state_count;
        int match = block_detect_offer(&direct, entry, back_to_back);
        assert_int_equal(detect_cache_offer(&cache, &cached, &position, entry, back_to_back),
                         match);
        matches += match != NO_MATCH;
        clearings += cache.state_count < known;
    }
    assert_true(matches > 1000 && clearings > 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_difference_is_found_whether_the_transfers_were_kept_or_digested),
        cmocka_unit_test(a_slice_that_cannot_be_read_is_a_fault),
        cmocka_unit_test(the_detectors_cache_answers_as_the_detectors_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

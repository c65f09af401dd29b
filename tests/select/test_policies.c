#include "emu/core/random.h"
#include "speccfa/select/repeats.h"
#include "speccfa/select/select.h"
#include "tests/select/streams.h"
#include "tests/support/test.h"

static struct error error;
static struct subpaths chosen;

static const char *choose(struct selection selection, const struct recording *recordings,
                          size_t count)
{
    assert_ok(select_subpaths(&selection, recordings, count, &chosen, &error), error);
    return spell(recordings->board, &chosen);
}

static size_t total_bytes(const struct recording *recording, const struct log_rules *rules,
                          bool *sound)
{
    struct cflog log = {0};
    compress_apply(recording, &chosen, rules, &log);
    *sound = compress_check(recording, &chosen, &log, &error);
    size_t bytes = 4 * log.entries.count + subpaths_bytes(&chosen);
    cflog_free(&log);
    return bytes;
}

/* A long loop covers 140 of its 210 entries, a short one 40 and a one-entry loop 27. */
static struct recording three_loops(void)
{
    struct recording recording = recording_of(BOARD_STM32L552, "x");
    recording_append(&recording, "abcdefg", 20);
    recording_append(&recording, "y", 1);
    recording_append(&recording, "hi", 20);
    recording_append(&recording, "z", 1);
    recording_append(&recording, "j", 27);
    return recording;
}

static int64_t by_occurrences(const struct repeat *repeat)
{
    return repeat->occurrences;
}

TEST(repeats_are_counted_as_a_plain_scan_counts_them)
{
    uint64_t random = 7;
    struct recording recording = random_recording(BOARD_ACFA, 300, &random);
    struct span whole = {recording.transfers.items, recording.transfers.count};
    struct spans spans = {{&whole, 1, 1}};
    struct repeats repeats =
        repeats_find(&spans, &(struct repeat_search){20, 2, 1000, by_occurrences});
    assert_true(repeats.list.count > 100);
    for (size_t i = 0; i < repeats.list.count; i++) {
        struct span span = repeats.list.items[i].span;
        uint32_t found = 0;
        for (size_t at = 0; at + span.length <= whole.length;) {
            bool here = !memcmp(whole.entries + at, span.entries, span.length * sizeof(uint32_t));
            found += here;
            at += here ? span.length : 1;
        }
        assert_int_equal(repeats.list.items[i].occurrences, found);
    }
    free(repeats.list.items);
    recording_free(&recording);
}

TEST(the_papers_policies_trade_coverage_for_blockmem)
{
    struct recording recording = three_loops();
    assert_string_equal(choose(selection_defaults(POLICY_TOP, 8), &recording, 1), "abcdefg hi j");
    assert_string_equal(choose(selection_defaults(POLICY_TOP, 1), &recording, 1), "abcdefg");

    struct selection select = selection_defaults(POLICY_SELECT, 8);
    select.blockmem_bytes = 36;
    assert_string_equal(choose(select, &recording, 1), "abcdefg j");

    struct selection minimize = selection_defaults(POLICY_MINIMIZE, 1);
    assert_string_equal(choose(minimize, &recording, 1), "abcdefg");
    minimize.threshold = 60;
    assert_string_equal(choose(minimize, &recording, 1), "j");
    recording_free(&recording);
}

TEST(best_takes_only_what_pays_and_learns_from_every_log)
{
    struct recording recordings[] = {three_loops(), recording_of(BOARD_STM32L552, "")};
    recording_append(&recordings[1], "klm", 30);
    assert_string_equal(choose(selection_defaults(POLICY_BEST, 8), recordings, 2),
                        "abcdefg klm hi j");
    recording_free(&recordings[0]);
    recording_free(&recordings[1]);

    struct recording straight = recording_of(BOARD_ACFA, "abcdefghijklmnop");
    assert_string_equal(choose(selection_defaults(POLICY_BEST, 8), &straight, 1), "");
    recording_free(&straight);
}

TEST(best_is_sound_within_its_limits_and_no_worse_than_the_others)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        uint64_t random = seed;
        struct recording recording =
            random_recording(seed % 4 ? BOARD_ACFA : BOARD_STM32L552, 300, &random);
        struct selection selection = selection_defaults(POLICY_BEST, 1 + random_below(&random, 8));
        selection.rules.slice_bytes = 64;
        selection.effort = 10;
        selection.blockmem_bytes = 30 + random_below(&random, 100);

        bool sound;
        const char *first = choose(selection, &recording, 1);
        size_t best = total_bytes(&recording, &selection.rules, &sound);
        assert_true(sound && chosen.count <= selection.count);
        assert_true(subpaths_bytes(&chosen) <= selection.blockmem_bytes);
        if (seed == 0)
            assert_string_equal(choose(selection, &recording, 1), first);

        for (selection.policy = POLICY_TOP; selection.policy <= POLICY_SELECT; selection.policy++) {
            choose(selection, &recording, 1);
            assert_true(subpaths_bytes(&chosen) <= selection.blockmem_bytes);
            assert_true(total_bytes(&recording, &selection.rules, &sound) >= best || !sound);
        }
        recording_free(&recording);
    }
}

TEST(every_first_few_of_a_nested_choice_are_sound)
{
    unsigned full = 0; /* fewer may leave nothing of a log to choose from */
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint64_t random = seed;
        struct recording recording = random_recording(BOARD_ACFA, 600, &random);
        struct selection selection = selection_defaults(POLICY_BEST, 4);
        selection.rules.slice_bytes = 64;
        selection.nested = true;
        selection.effort = 2;
        choose(selection, &recording, 1);
        full += chosen.count == 4;
        for (bool sound; chosen.count > 0; chosen.count--) {
            total_bytes(&recording, &selection.rules, &sound);
            assert_true(sound);
        }
        recording_free(&recording);
    }
    assert_true(full >= 15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_are_counted_as_a_plain_scan_counts_them),
        cmocka_unit_test(the_papers_policies_trade_coverage_for_blockmem),
        cmocka_unit_test(best_takes_only_what_pays_and_learns_from_every_log),
        cmocka_unit_test(best_is_sound_within_its_limits_and_no_worse_than_the_others),
        cmocka_unit_test(every_first_few_of_a_nested_choice_are_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

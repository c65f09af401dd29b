/* Whatever the stream and the sub-paths, the log expands to the stream or the audit says not. */
#include "emu/core/random.h"
#include "speccfa/expand.h"
#include "tests/select/streams.h"
#include "tests/support/test.h"

static struct error error;

static void draw_subpaths(const struct recording *recording, uint64_t *random,
                          struct subpaths *subpaths)
{
    enum { LONGEST = 7 };
    subpaths->count = random_below(random, 9);
    for (uint32_t i = 0; i < subpaths->count; i++) {
        struct subpath *path = &subpaths->paths[i];
        uint32_t start = random_below(random, (uint32_t)recording->transfers.count - LONGEST);
        path->length = 1 + random_below(random, LONGEST);
        memcpy(path->entries, recording->transfers.items + start, path->length * sizeof(uint32_t));
    }
}

/* Writes the log out in full, as compress_check() does not. */
static bool expands_to(const struct cflog *log, const struct subpaths *subpaths,
                       const struct recording *recording)
{
    struct recording expanded = {0};
    bool failed = false;
    for (size_t i = 0; i < log->slices.count; i++) {
        struct slice slice = cflog_slice(log, i);
        struct expander expander = expander_start(log->board, subpaths, slice.entries, slice.count);
        for (struct stretch stretch; expander_next(&expander, &stretch, &error);)
            for (size_t at = 0; at < stretch.length * stretch.times; at++)
                if (stretch.kind != STRETCH_RECORD)
                    ARRAY_PUSH(expanded.transfers, stretch.entries[at % stretch.length]);
        failed |= expander.failed;
    }
    bool same = !failed && expanded.transfers.items &&
                expanded.transfers.count == recording->transfers.count &&
                !memcmp(expanded.transfers.items, recording->transfers.items,
                        recording->transfers.count * sizeof(uint32_t));
    recording_free(&expanded);
    return same;
}

/* Returns how many of the logs lost evidence. */
static unsigned try_many(enum board_id board, bool mend_errata)
{
    struct subpaths subpaths;
    struct cflog log = {0};
    unsigned losses = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        uint64_t random = seed;
        struct recording recording = random_recording(board, 400, &random);
        struct log_rules rules = {32 + 4 * random_below(&random, 60),
                                  seed % 2 ? REPEAT_EAGER : REPEAT_RTL, mend_errata};
        draw_subpaths(&recording, &random, &subpaths);
        compress_apply(&recording, &subpaths, &rules, &log);
        for (size_t i = 0; i < log.slices.count; i++)
            assert_true(4 * cflog_slice(&log, i).count <= rules.slice_bytes);

        bool complete = compress_check(&recording, &subpaths, &log, &error);
        require(complete == expands_to(&log, &subpaths, &recording), "seed %u", (unsigned)seed);
        losses += !complete;
        recording_free(&recording);
    }
    cflog_free(&log);
    return losses;
}

TEST(the_software_log_never_loses_evidence)
{
    assert_int_equal(try_many(BOARD_STM32L552, false), 0);
}

TEST(the_audit_names_every_loss_of_the_hardware)
{
    assert_true(try_many(BOARD_ACFA, false) > 0);
}

TEST(mended_hardware_never_loses_evidence)
{
    assert_int_equal(try_many(BOARD_ACFA, true), 0);
}

TEST(the_audit_sees_any_changed_or_missing_entry)
{
    uint64_t random = 1;
    struct recording recording = random_recording(BOARD_STM32L552, 200, &random);
    struct subpaths none = {0};
    struct cflog log = {0};
    compress_apply(&recording, &none, &(struct log_rules){.slice_bytes = 64}, &log);
    for (size_t i = 0; i < recording.transfers.count; i++) {
        log.entries.items[i] ^= 2;
        assert_false(compress_check(&recording, &none, &log, &error));
        log.entries.items[i] ^= 2;
    }
    assert_ok(compress_check(&recording, &none, &log, &error), error);
    log.slices.count -= 2;
    assert_false(compress_check(&recording, &none, &log, &error));
    cflog_free(&log);
    recording_free(&recording);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_software_log_never_loses_evidence),
        cmocka_unit_test(the_audit_names_every_loss_of_the_hardware),
        cmocka_unit_test(mended_hardware_never_loses_evidence),
        cmocka_unit_test(the_audit_sees_any_changed_or_missing_entry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

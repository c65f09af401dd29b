#include "emu/core/random.h"
#include "tests/protocol/model.h"

static struct model *record_run(enum board_id board, uint64_t seed)
{
    struct model *model = model_start(board, seed);
    model_report(model, WIRE_CAUSE_BOOT);
    model->is_deaf = true;
    model_report(model, WIRE_CAUSE_FULL);
    model->is_deaf = false;
    model_report(model, WIRE_CAUSE_FULL);
    model_report(model, WIRE_CAUSE_DONE);
    return model;
}

static enum verdict check(struct model *model, size_t size)
{
    struct peer_config config = {
        .board = model->config.board,
        .image = &model->image,
        .context = model,
        .report = model->config.report,
    };
    struct peer_result result;
    struct error error;
    model->reports = 0;
    assert_ok(verifier_check_evidence(&config, model->evidence.items, size, &result, &error),
              error);
    return result.verdict;
}

TEST(saved_evidence_gives_the_same_reports_and_verdict)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = record_run(board, 1);
        assert_int_equal(check(model, model->evidence.count), VERDICT_ACCEPTED);
        assert_int_equal(model->reports, 3);
        assert_int_equal(model->subpaths_in_force, 2);
        assert_int_equal(check(model, model->evidence.count / 2), VERDICT_NONE);
        model_free(model);
    }
}

TEST(a_flipped_bit_anywhere_in_evidence_is_rejected)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = record_run(board, 2);
        uint64_t random = 3;
        for (unsigned trial = 0; trial < 150; trial++) {
            uint32_t bit = random_below(&random, (uint32_t)model->evidence.count * 8);
            model->evidence.items[bit / 8] ^= (uint8_t)(1 << bit % 8);
            assert_int_equal(check(model, model->evidence.count), VERDICT_REJECTED);
            model->evidence.items[bit / 8] ^= (uint8_t)(1 << bit % 8);
        }
        model_free(model);
    }
}

TEST(a_seed_gives_the_same_bytes_each_time)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *one = record_run(board, 4);
        struct model *other = record_run(board, 4);
        assert_int_equal(one->evidence.count, other->evidence.count);
        assert_memory_equal(one->evidence.items, other->evidence.items, one->evidence.count);
        model_free(one);
        model_free(other);
    }
}

TEST(the_two_signing_keys_differ)
{
    uint8_t message[100] = {0};
    tag_write(BOARD_STM32L552, PARTY_DEVICE, message, sizeof message);
    assert_true(tag_check(BOARD_STM32L552, PARTY_DEVICE, message, sizeof message));
    assert_false(tag_check(BOARD_STM32L552, PARTY_VERIFIER, message, sizeof message));
}

TEST(other_files_are_not_evidence)
{
    struct model *acfa = record_run(BOARD_ACFA, 5);
    struct model *stm32 = record_run(BOARD_STM32L552, 5);
    struct peer_result result;
    struct error error;
    assert_false(verifier_check_evidence(&acfa->config, stm32->evidence.items,
                                         stm32->evidence.count, &result, &error));
    assert_contains(error.message, "is from stm32l552");
    const uint8_t text[] = "dffee040\ne072e20a\n";
    assert_false(verifier_check_evidence(&acfa->config, text, sizeof text, &result, &error));
    assert_contains(error.message, "not evidence");
    model_free(acfa);
    model_free(stm32);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saved_evidence_gives_the_same_reports_and_verdict),
        cmocka_unit_test(a_flipped_bit_anywhere_in_evidence_is_rejected),
        cmocka_unit_test(a_seed_gives_the_same_bytes_each_time),
        cmocka_unit_test(the_two_signing_keys_differ),
        cmocka_unit_test(other_files_are_not_evidence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "emu/core/random.h"
#include "tests/protocol/model.h"

/* A device that has sent reports 0 and 1, and had both answered. */
static struct model *start_running(enum board_id board, uint64_t seed)
{
    struct model *model = model_start(board, seed);
    model_report(model, WIRE_CAUSE_BOOT);
    model_report(model, WIRE_CAUSE_FULL);
    assert_int_equal(model->next.number, 2);
    return model;
}

static void finish_accepted(struct model *model)
{
    assert_int_equal(model->verifier->result.verdict, VERDICT_NONE);
    model_report(model, WIRE_CAUSE_DONE);
    assert_int_equal(model->verifier->result.verdict, VERDICT_ACCEPTED);
    assert_true(model->verifier->result.finished);
    assert_int_equal(model->reports, model->next.number);
    model_free(model);
}

static void finish_rejected(struct model *model, const char *check)
{
    model_require_rejection(model, check);
    model_free(model);
}

TEST(an_honest_run_is_accepted_with_its_output)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = start_running(board, 1);
        assert_int_equal(model->subpaths_in_force, 2);
        assert_false(model->verifier->result.has_output);
        model->next.header.flags = WIRE_HAS_OUTPUT;
        model->next.output = 0xc0ffee;
        model_report(model, WIRE_CAUSE_DEADLINE);
        assert_int_equal(model->verifier->result.output, 0xc0ffee);
        finish_accepted(model);
    }
}

TEST(any_one_flipped_bit_is_rejected)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = start_running(board, 2);
        struct frame frame = model_frame(model, WIRE_CAUSE_DONE);
        struct state_map map = {0};
        model->verifier->map_state(model->verifier, &map);
        void *before = snapshot_take(&map);
        model->is_deaf = true;

        /* Signatures are slow, so past the header stm32l552 gets one seeded bit of each byte. */
        uint64_t random = 3;
        for (size_t byte = 0; byte < frame.size; byte++) {
            bool in_size =
                byte >= offsetof(struct wire_header, size) && byte < sizeof(struct wire_header);
            bool in_framing = byte < offsetof(struct wire_header, kind) || in_size;
            uint32_t chosen = random_below(&random, 8);
            for (uint32_t bit = 0; bit < 8; bit++) {
                if (board != BOARD_ACFA && byte >= sizeof(struct wire_header) && bit != chosen)
                    continue;
                struct frame flipped = frame;
                flipped.bytes[byte] ^= (uint8_t)(1 << bit);
                model_send(model, &flipped);
                assert_int_equal(model->verifier->result.verdict, VERDICT_REJECTED);
                assert_string_equal(model->verifier->result.rejection.check,
                                    in_framing ? "framing" : "authentication");
                snapshot_restore(&map, before);
            }
        }
        assert_int_equal(model->reports, 2);
        model_send(model, &frame);
        assert_int_equal(model->verifier->result.verdict, VERDICT_ACCEPTED);
        free(before);
        model_free(model);
    }
}

TEST(a_tampered_report_halts_the_device_even_if_every_attempt_is_tampered_with)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        for (size_t byte = 0; byte <= sizeof(struct wire_report);
             byte += sizeof(struct wire_report)) {
            struct model *model = start_running(board, 4);
            struct frame frame = model_frame(model, WIRE_CAUSE_FULL);
            frame.bytes[byte] ^= 4;
            model_send(model, &frame);
            model->verifier->quiet(model->verifier);
            assert_true(model->is_halted);
            finish_rejected(model, byte ? "authentication" : "framing");
        }
    }
}

TEST(garbage_and_broken_off_reports_are_skipped)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = start_running(board, 5);
        uint64_t random = 6;
        for (unsigned i = 0; i < 50000; i++)
            model->verifier->receive(model->verifier, (uint8_t)random_next(&random));
        model_report(model, WIRE_CAUSE_FULL);

        struct frame broken = model_frame(model, WIRE_CAUSE_FULL);
        broken.size = 60;
        model_send(model, &broken);
        model_report(model, WIRE_CAUSE_FULL);

        broken = model_frame(model, WIRE_CAUSE_FULL);
        broken.size--;
        model_send(model, &broken);
        model->verifier->quiet(model->verifier);
        model_report(model, WIRE_CAUSE_FULL);
        assert_int_equal(model->reports, 5);
        finish_accepted(model);
    }
}

TEST(a_resend_is_answered_again_and_counted_once)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = start_running(board, 7);
        model->is_deaf = true;
        model_report(model, WIRE_CAUSE_FULL);
        model_report(model, WIRE_CAUSE_FULL);
        model->is_deaf = false;
        model_report(model, WIRE_CAUSE_FULL);
        assert_int_equal(model->requests, 5);
        assert_int_equal(model->reports, 3);
        finish_accepted(model);
    }
}

TEST(a_replay_is_rejected_however_old)
{
    const unsigned ages[] = {0, 1, 70};
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        for (size_t i = 0; i < COUNT_OF(ages); i++) {
            struct model *model = start_running(board, 8);
            struct frame old = model_report(model, WIRE_CAUSE_FULL);
            for (unsigned later = 0; later < ages[i]; later++)
                model_report(model, WIRE_CAUSE_FULL);
            model_send(model, &old);
            finish_rejected(model, "replay");
        }
    }
}

TEST(a_report_from_another_run_is_a_replay)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *other = start_running(board, 9);
        struct model *model = start_running(board, 10);
        struct frame stolen = model_frame(other, WIRE_CAUSE_DONE);
        model_send(model, &stolen);
        finish_rejected(model, "replay");
        model_free(other);
    }
}

TEST(an_early_or_late_report_is_out_of_order)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *twin = start_running(board, 11);
        struct model *model = start_running(board, 11);
        model_report(twin, WIRE_CAUSE_FULL);
        struct frame early = model_frame(twin, WIRE_CAUSE_FULL);
        model_send(model, &early);
        finish_rejected(model, "order");

        model_report(twin, WIRE_CAUSE_FULL);
        model_send(twin, &early);
        finish_rejected(twin, "order");
    }
}

TEST(a_resend_must_say_the_same)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = start_running(board, 12);
        model->is_deaf = true;
        model_report(model, WIRE_CAUSE_FULL);
        model_report(model, WIRE_CAUSE_BOOT);
        finish_rejected(model, "resend");
    }
}

TEST(what_a_report_binds_is_compared)
{
    const struct {
        size_t offset;
        const char *check;
        unsigned reports;
    } cases[] = {
        {offsetof(struct wire_report, settings.region_end), "settings", 2},
        {offsetof(struct wire_report, settings.deadline_cycles), "settings", 2},
        {offsetof(struct wire_report, subpaths_digest), "sub-paths", 2},
        {offsetof(struct wire_report, program_digest), "program-memory", 3},
    };
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            struct model *model = start_running(board, 13);
            ((uint8_t *)&model->next)[cases[i].offset] ^= 2;
            model_report(model, WIRE_CAUSE_DONE);
            assert_int_equal(model->reports, cases[i].reports);
            finish_rejected(model, cases[i].check);
        }
    }
}

TEST(a_fault_or_the_hook_rejects_the_run)
{
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        struct model *model = start_running(board, 14);
        model_report(model, WIRE_CAUSE_FAULT);
        assert_int_equal(model->reports, 3);
        finish_rejected(model, "fault");

        model = start_running(board, 15);
        model->refused_report = 3;
        model_report(model, WIRE_CAUSE_DONE);
        finish_rejected(model, "path");
    }
}

TEST(impossible_settings_are_named)
{
    struct model *model = model_start(BOARD_ACFA, 16);
    struct error error;
    struct peer_config config = model->config;
    config.slice_bytes = WIRE_MAX_SLICE_BYTES;
    assert_null(verifier_create(&config, &error));
    assert_contains(error.message, "up to 13312");

    config = model->config;
    config.deadline_cycles = WIRE_MAX_DEADLINE_ACFA + 1;
    assert_null(verifier_create(&config, &error));
    assert_contains(error.message, "deadline");

    config = model->config;
    config.image = &(struct image){0};
    assert_null(verifier_create(&config, &error));
    assert_contains(error.message, "attested_start");
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_honest_run_is_accepted_with_its_output),
        cmocka_unit_test(any_one_flipped_bit_is_rejected),
        cmocka_unit_test(a_tampered_report_halts_the_device_even_if_every_attempt_is_tampered_with),
        cmocka_unit_test(garbage_and_broken_off_reports_are_skipped),
        cmocka_unit_test(a_resend_is_answered_again_and_counted_once),
        cmocka_unit_test(a_replay_is_rejected_however_old),
        cmocka_unit_test(a_report_from_another_run_is_a_replay),
        cmocka_unit_test(an_early_or_late_report_is_out_of_order),
        cmocka_unit_test(a_resend_must_say_the_same),
        cmocka_unit_test(what_a_report_binds_is_compared),
        cmocka_unit_test(a_fault_or_the_hook_rejects_the_run),
        cmocka_unit_test(impossible_settings_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

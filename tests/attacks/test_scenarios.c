/* The bundled scenarios: what catches each, and that there was something to catch. */
#include "cfa/verifier/protocol/verifier.h"
#include "emu/core/random.h"
#include "speccfa/entry.h"
#include "tests/attacks/game.h"

#define EACH_BOARD(board)                                                                          \
    for (enum board_id board = BOARD_ACFA; (board) <= BOARD_STM32L552; (board)++)

enum harm {
    HARM_DONE,       /* before the attack is caught */
    HARM_AVERTED,    /* and done once the rule that caught it is turned off */
    HARM_AS_REFLASH, /* flash takes no plain store; "reflash" shows what this one would do */
    HARM_NONE,       /* the device is not touched */
};

struct expectation {
    const char *mechanism; /* NULL if the scenario is not for the board */
    enum harm harm;
};

static const struct {
    const char *name;
    struct expectation acfa;
    struct expectation stm32l552;
} expectations[] = {
    {"blockmem-cpu", {"blockmem", HARM_AVERTED}, {"sau", HARM_AVERTED}},
    {"blockmem-dma", {"blockmem", HARM_AVERTED}, {"gtzc", HARM_AVERTED}},
    {"change-code", {"program-memory", HARM_AVERTED}, {"mpu", HARM_AS_REFLASH}},
    {"data-only", {"loop-bound", HARM_DONE}, {"loop-bound", HARM_DONE}},
    {"enter-tcb", {"tcb-atomicity", HARM_AVERTED}, {"sau", HARM_AVERTED}},
    {"forged-subpaths",
     {"request-authentication", HARM_DONE},
     {"request-authentication", HARM_DONE}},
    {"function-pointer", {"control-flow-graph", HARM_DONE}, {"control-flow-graph", HARM_DONE}},
    {"injected-code", {"shadow-stack", HARM_DONE}, {"mpu", HARM_AVERTED}},
    {"lost-flush", {"lost-transfers", HARM_DONE}, {0}},
    {"read-key", {"key", HARM_AVERTED}, {"sau", HARM_AVERTED}},
    {"reflash", {"program-memory", HARM_DONE}, {"program-memory", HARM_DONE}},
    {"reorder-reports", {"order", HARM_NONE}, {"order", HARM_NONE}},
    {"replay-report", {"replay", HARM_DONE}, {"replay", HARM_DONE}},
    {"return-address", {"shadow-stack", HARM_DONE}, {"shadow-stack", HARM_DONE}},
    {"rop-chain", {"shadow-stack", HARM_DONE}, {"shadow-stack", HARM_DONE}},
    {"spin", {"control-flow-graph", HARM_DONE}, {"control-flow-graph", HARM_DONE}},
    {"stop-timer", {"timer", HARM_DONE}, {"bus-fault", HARM_DONE}},
    {"tamper-report", {"authentication", HARM_DONE}, {"authentication", HARM_DONE}},
    {"write-cflog", {"cflog", HARM_DONE}, {"sau", HARM_DONE}},
};

static const struct game_options as_built;

static struct expectation expected(size_t index, enum board_id board)
{
    return board == BOARD_ACFA ? expectations[index].acfa : expectations[index].stm32l552;
}

/* Behind the SAU stands the MPU, which gives the application no Secure memory either. */
static struct game *play_without(const char *rule, const char *name, enum board_id board)
{
    const char *next_rule = strcmp(rule, "sau") == 0 ? "mpu" : NULL;
    return game_play(name, board, (struct game_options){.disabled_rules = {rule, next_rule}});
}

static void require_harm(const struct game *game, bool is_done)
{
    const struct attack_outcome *outcome = game->outcome;
    require(outcome->goals > 0 && outcome->goals_reached == (is_done ? outcome->goals : 0),
            "%s on %s reached %zu of %zu goals", game->scenario->name,
            board_name(game->scenario->board), outcome->goals_reached, outcome->goals);
}

static void check_scenario(const char *name, enum board_id board, struct expectation expectation)
{
    struct game *game = game_play(name, board, as_built);
    game_require_detected_by(game, expectation.mechanism);
    require(game->outcome->steps_taken == game->outcome->steps, "%s left a step out", name);
    if (expectation.harm != HARM_NONE)
        require_harm(game, expectation.harm == HARM_DONE);
    if (expectation.harm == HARM_AS_REFLASH)
        assert_int_equal(game->result->violations[0].address, game_address(game, "settle_wait"));
    game_free(game);
    if (expectation.harm == HARM_AVERTED) {
        game = play_without(expectation.mechanism, name, board);
        require_harm(game, true);
        game_free(game);
    }
}

TEST(each_is_caught_by_its_mechanism_and_would_do_harm)
{
    EACH_BOARD (board) {
        size_t checked = 0;
        for (size_t i = 0; i < COUNT_OF(expectations); i++) {
            if (expected(i, board).mechanism) {
                check_scenario(expectations[i].name, board, expected(i, board));
                checked++;
            }
        }
        require(!scenario_open_bundled(board, checked), "a bundled scenario has no expectation");
    }
}

TEST(the_pump_is_accepted_when_it_is_used_as_meant)
{
    EACH_BOARD (board) {
        struct game *game = game_play_text("firmware pump\n"
                                           "loop-bound dispense=11\n"
                                           "input \"L\" length \"insulin\"\n"
                                           "input \"P\" length \"Jane\"\n"
                                           "input \"N\" length \"fasting\"\n"
                                           "input \"Q\" word(0)\n"
                                           "input \"D\" byte(20) \"+SE\"\n"
                                           "goal output delivered = 20",
                                           board);
        game_require_accepted(game);
        require_harm(game, true);
        game_free(game);
    }
}

TEST(without_its_rule_the_blockmem_attack_is_accepted)
{
    EACH_BOARD (board) {
        for (size_t i = 0; i < COUNT_OF(expectations); i++) {
            if (!strstr(expectations[i].name, "blockmem"))
                continue;
            struct game *game =
                play_without(expected(i, board).mechanism, expectations[i].name, board);
            game_require_accepted(game);
            require_harm(game, true);
            assert_false(audit_is_complete(&game->result->audit));
            game_free(game);
        }
    }
}

TEST(without_its_loop_bound_the_data_only_attack_is_accepted)
{
    EACH_BOARD (board) {
        struct game *game =
            game_play("data-only", board, (struct game_options){.without_loop_bounds = true});
        game_require_accepted(game);
        require_harm(game, true);
        game_free(game);
    }
}

TEST(only_the_deadline_brings_a_spinning_device_to_report)
{
    EACH_BOARD (board) {
        struct game *game = game_play("spin", board, as_built);
        assert_int_equal(game->last_cause, REPORT_DEADLINE);
        assert_contains(game->result->verifier.rejection.reason, "wait_for_service");
        game_free(game);
    }
    struct game *game = play_without("timer", "stop-timer", BOARD_ACFA);
    assert_null(game->outcome->detected_by);
    assert_int_equal(game->reported.count, 0);
    game_free(game);
}

TEST(a_false_verifiers_subpaths_hide_nothing)
{
    EACH_BOARD (board) {
        struct game *game = game_play("forged-subpaths", board, as_built);
        assert_string_equal(game->result->verifier.rejection.check, "control-flow-graph");
        assert_contains(game->result->verifier.rejection.reason, "prime_line");
        game_free(game);
    }
}

static bool reports_call_of(const struct game *game, const char *function)
{
    for (size_t i = 0; i < game->reported.count; i++)
        if (entry_destination(game->reported.items[i]) == game_address(game, function))
            return true;
    return false;
}

TEST(erratum_e1_hides_the_hijack_but_not_the_loss)
{
    struct game *game = game_play("lost-flush", BOARD_ACFA, as_built);
    assert_false(reports_call_of(game, "prime_line"));
    assert_contains(game->result->audit.first_fault, "E1");
    game_free(game);

    game = game_play("lost-flush", BOARD_ACFA, (struct game_options){.mend_errata = true});
    game_require_detected_by(game, "control-flow-graph");
    assert_true(reports_call_of(game, "prime_line"));
    assert_true(audit_is_complete(&game->result->audit));
    game_free(game);
}

/* Without sub-paths a report's entries are the transfers themselves. On acfa they follow the return
 * from the TCB. */
static void require_whole_log_and_free(struct game *game)
{
    bool is_acfa = game->scenario->board == BOARD_ACFA;
    assert_int_equal(game->last_cause, is_acfa ? REPORT_BOOT : REPORT_FAULT);
    assert_true(game->ran.count > 0 && game->reported.count >= game->ran.count + is_acfa);
    assert_memory_equal(game->reported.items + is_acfa, game->ran.items,
                        game->ran.count * sizeof(uint32_t));
    game_free(game);
}

TEST(the_log_up_to_a_violation_reaches_the_verifier)
{
    const char *const names[] = {"change-code", "enter-tcb", "read-key", "stop-timer",
                                 "write-cflog"};
    EACH_BOARD (board) {
        for (size_t i = 0; i < COUNT_OF(names); i++)
            require_whole_log_and_free(game_play(names[i], board, as_built));

        /* Also when it is all but full. */
        for (unsigned entries = 13; entries < 16; entries++)
            require_whole_log_and_free(game_play_text(
                format("firmware pump\nslice-bytes 64\ninput \"P\" length \"Jane Doe\"\n"
                       "at entry %u write @blockmem 00",
                       entries),
                board));
    }
}

static enum verdict check_evidence(const struct game *game)
{
    struct peer_config config = {
        .board = game->scenario->board,
        .image = session_image(game->session),
        .report = game_accept_any_path,
    };
    struct peer_result result;
    struct error error;
    assert_ok(verifier_check_evidence(&config, game->evidence.items, game->evidence.count, &result,
                                      &error),
              error);
    return result.verdict;
}

/* Signatures are slow, so stm32l552 gets one seeded bit of each byte. */
TEST(any_one_flipped_bit_in_a_devices_report_is_rejected)
{
    uint64_t random = 1;
    EACH_BOARD (board) {
        struct game *game = game_play_text("firmware pump\ninput \"+\"", board);
        assert_int_equal(check_evidence(game), VERDICT_ACCEPTED);
        uint8_t *report = game->evidence.items + game->last_report_at;
        for (size_t byte = 0; byte < game->last_report_size; byte++) {
            uint32_t chosen = random_below(&random, 8);
            for (uint32_t bit = 0; bit < 8; bit++) {
                if (board != BOARD_ACFA && bit != chosen)
                    continue;
                report[byte] ^= (uint8_t)(1 << bit);
                require(check_evidence(game) == VERDICT_REJECTED, "byte %zu, bit %u", byte, bit);
                report[byte] ^= (uint8_t)(1 << bit);
            }
        }
        game_free(game);
    }
}

TEST(a_report_that_is_damaged_on_the_link_halts_the_device)
{
    const struct {
        const char *action;
        const char *check;
    } cases[] = {
        {"flip 0 01", "framing"},
        {"flip 8 40", "framing"},
        {"flip -1 80", "authentication"},
        {"alter @report_log u32(0)", "authentication"},
    };
    EACH_BOARD (board) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            struct game *game = game_play_text(
                format("firmware pump\ninput \"+\"\nat report 1 %s", cases[i].action), board);
            game_require_detected_by(game, cases[i].check);
            game_free(game);
        }
    }
}

TEST(a_device_with_another_key_is_given_up)
{
    struct game *game = game_play_text("firmware pump\npatch @key 00", BOARD_ACFA);
    assert_string_equal(game->outcome->detected_by, "authentication");
    assert_contains(game->result->why_unfinished.message, "orders to halt");
    game_free(game);
}

TEST(a_lost_or_broken_off_message_is_no_alarm)
{
    EACH_BOARD (board) {
        struct game *game = game_play_text(
            "firmware pump\ninput \"+\"\nat request 0 drop\nat report 2 drop @report_log 4", board);
        game_require_accepted(game);
        assert_int_equal(game->outcome->steps_taken, 3);
        game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_caught_by_its_mechanism_and_would_do_harm),
        cmocka_unit_test(the_pump_is_accepted_when_it_is_used_as_meant),
        cmocka_unit_test(without_its_rule_the_blockmem_attack_is_accepted),
        cmocka_unit_test(without_its_loop_bound_the_data_only_attack_is_accepted),
        cmocka_unit_test(only_the_deadline_brings_a_spinning_device_to_report),
        cmocka_unit_test(a_false_verifiers_subpaths_hide_nothing),
        cmocka_unit_test(erratum_e1_hides_the_hijack_but_not_the_loss),
        cmocka_unit_test(the_log_up_to_a_violation_reaches_the_verifier),
        cmocka_unit_test(any_one_flipped_bit_in_a_devices_report_is_rejected),
        cmocka_unit_test(a_report_that_is_damaged_on_the_link_halts_the_device),
        cmocka_unit_test(a_device_with_another_key_is_given_up),
        cmocka_unit_test(a_lost_or_broken_off_message_is_no_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* DMA that firmware programs on acfa, under the real TCB and verifier. */
#include "tests/attacks/game.h"

enum { WORDS = 16, LAST_WORD = 0x1234 };
enum work { WORK_IN_REGISTERS, WORK_IN_RAM, WORK_NONE };
enum { PRIORITY = 0x02, BYTES = 0x04, FIXED_SOURCE = 0x08, INTERRUPT = 0x20 };
enum { DONE = 0x40, ERROR = 0x80 };

/* `to` and `from` are values as a scenario writes them. */
static struct game *transfer(const char *to, const char *from, unsigned count, unsigned options,
                             enum work work)
{
    static bool is_built;
    if (!is_built)
        shell_ok("cfasim build -I '%s' '%s/tests/attacks/firmware/copy.c'", SOURCE_DIR, SOURCE_DIR);
    is_built = true;
    return game_play_text(format("image copy.elf\n"
                                 "patch order word(%s) word(%s) word(%u) word(%u) word(%u)",
                                 to, from, count, options, work),
                          BOARD_ACFA);
}

static uint16_t variable(const struct game *game, const char *name, unsigned index)
{
    return game_word(game, game_address(game, name) + 2 * index);
}

static uint64_t application_cycles(const struct game *game)
{
    return game->result->status.cycles - game->result->status.trusted_cycles;
}

static struct game *copy_from(const char *from, unsigned options, enum work work)
{
    struct game *game = transfer("copy", from, WORDS, options, work);
    game_require_accepted(game);
    for (unsigned i = 0; i < WORDS; i++)
        assert_int_equal(variable(game, "copy", i), i + 1 < WORDS ? i + 1 : LAST_WORD);
    return game;
}

static unsigned words_left_after(const char *from, enum work work)
{
    struct game *game = copy_from(from, 0, work);
    unsigned left = variable(game, "left_after_work", 0);
    game_free(game);
    return left;
}

TEST(it_gets_only_the_cycles_in_which_the_cpu_leaves_a_memory_free)
{
    /* The copy needs 32 cycles of the 40. One-cycle instructions take program memory in each, and
     * loads take RAM in every other. */
    assert_int_equal(words_left_after("source", WORK_IN_REGISTERS), 0);
    assert_in_range(words_left_after("source", WORK_IN_RAM), 1, WORDS / 2 - 2);
    assert_in_range(words_left_after("pattern", WORK_IN_REGISTERS), WORDS - 4, WORDS);
}

TEST(with_priority_it_steals_two_cycles_for_each_word)
{
    struct game *beside = copy_from("source", 0, WORK_IN_REGISTERS);
    struct game *first = copy_from("source", PRIORITY, WORK_IN_REGISTERS);
    struct game *half = transfer("copy", "source", WORDS / 2, PRIORITY, WORK_IN_REGISTERS);
    assert_int_equal(application_cycles(first) - application_cycles(half), WORDS);
    assert_in_range(application_cycles(first) - application_cycles(beside), 2 * WORDS,
                    2 * WORDS + 4);
    game_free(beside);
    game_free(first);
    game_free(half);
}

TEST(it_fills_bytes_and_its_interrupt_wakes_the_cpu)
{
    struct game *game =
        transfer("copy+1", "source+30", 30, BYTES | FIXED_SOURCE | INTERRUPT, WORK_NONE);
    game_require_accepted(game);
    assert_int_equal(variable(game, "status", 0) & (DONE | ERROR), DONE);
    assert_int_equal(variable(game, "copy", 0), 0x3400);
    assert_int_equal(variable(game, "copy", 7), 0x3434);
    assert_int_equal(variable(game, "copy", WORDS - 1), 0x0034);
    game_free(game);

    game = transfer("0x8000", "source", WORDS, INTERRUPT | PRIORITY, WORK_NONE);
    assert_int_equal(variable(game, "status", 0) & (DONE | ERROR), DONE | ERROR);
    game_free(game);
}

/* FFFA is the vector of the TCB, without which the log would never be sent. */
TEST(every_monitor_watches_it)
{
    const struct {
        const char *rule;
        const char *to;
        const char *from;
        uint32_t address;
    } cases[] = {
        {"blockmem", "0x07fe", "source", 0x07fe}, {"metadata", "0x01a2", "source", 0x01a2},
        {"cflog", "0x02ae", "source", 0x02ae},    {"program-memory", "0xfffa", "source", 0xfffa},
        {"timer", "0x0160", "source", 0x0160},    {"key", "copy", "0x6a00", 0x6a00},
        {"tcb-data", "copy", "0x0afc", 0x0b00},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct game *game = transfer(cases[i].to, cases[i].from, WORDS, 0, WORK_IN_REGISTERS);
        game_require_detected_by(game, cases[i].rule);
        assert_int_equal(game->last_cause, REPORT_BOOT);
        assert_true(game->result->violations[0].by_dma);
        assert_int_equal(game->result->violations[0].address, cases[i].address);
        game_free(game);
    }
}

TEST(it_must_have_ended_when_the_tcb_is_entered)
{
    struct game *game = transfer("0x3000", "0x4000", 1000, 0, WORK_NONE);
    game_require_detected_by(game, "tcb-dma");
    game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_gets_only_the_cycles_in_which_the_cpu_leaves_a_memory_free),
        cmocka_unit_test(with_priority_it_steals_two_cycles_for_each_word),
        cmocka_unit_test(it_fills_bytes_and_its_interrupt_wakes_the_cpu),
        cmocka_unit_test(every_monitor_watches_it),
        cmocka_unit_test(it_must_have_ended_when_the_tcb_is_entered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/attacks/game.h"

#include "emu/core/bytes.h"

enum { MAX_CYCLES = 500000000 };

static void keep_transfer(void *context, uint32_t entry)
{
    struct game *game = context;
    if (!game->has_violation)
        ARRAY_PUSH(game->ran, entry);
}

static void note_violation(void *context, const struct violation *violation)
{
    (void)violation;
    ((struct game *)context)->has_violation = true;
}

static void keep_report(void *context, const struct report *report, bool accepted)
{
    struct game *game = context;
    (void)accepted;
    game->last_cause = report->cause;
    for (size_t i = 0; i < report->count; i++)
        ARRAY_PUSH(game->reported, report->entries[i]);
}

static void keep_message(void *context, bool from_device, const uint8_t *bytes, size_t size)
{
    struct game *game = context;
    if (from_device) {
        game->last_report_at = game->evidence.count;
        game->last_report_size = size;
    }
    for (size_t i = 0; i < size; i++)
        ARRAY_PUSH(game->evidence, bytes[i]);
}

static struct session *create_session(const struct scenario *scenario, struct game_options options)
{
    struct error error;
    struct run_spec *spec = run_spec_create();
    spec->max_cycles = MAX_CYCLES;
    assert_ok(scenario_configure(scenario, spec, &error), error);
    spec->mend_errata = options.mend_errata;
    for (size_t i = 0; i < COUNT_OF(options.disabled_rules) && options.disabled_rules[i]; i++)
        ARRAY_PUSH(spec->disabled_rules, memory_printf("%s", options.disabled_rules[i]));
    while (options.without_loop_bounds && spec->loop_bounds.count > 0)
        free(spec->loop_bounds.items[--spec->loop_bounds.count]);
    struct session *session = session_create(spec, &error);
    run_spec_destroy(spec);
    assert_ok(session, error);
    return session;
}

struct game *game_play(const char *name, enum board_id board, struct game_options options)
{
    struct error error;
    struct game *game = memory_new(1, sizeof *game);
    game->scenario = scenario_open(name, board, &error);
    assert_ok(game->scenario, error);
    game->session = create_session(game->scenario, options);
    game->attack = attack_create(game->scenario, game->session, &error);
    assert_ok(game->attack, error);

    struct observer observer = {
        .context = game,
        .transfer = keep_transfer,
        .violation = note_violation,
        .report = keep_report,
        .message = keep_message,
    };
    session_observe(game->session, &observer);
    session_run(game->session, NEVER);
    session_forget(game->session, &observer);
    game->outcome = attack_outcome(game->attack);
    game->result = session_result(game->session);
    return game;
}

struct game *game_play_text(const char *lines, enum board_id board)
{
    const char *text = format("scenario 1\nboards %s\n%s\n", board_name(board), lines);
    return game_play(scratch_file("own.scenario", text), board, (struct game_options){0});
}

void game_free(struct game *game)
{
    attack_destroy(game->attack);
    session_destroy(game->session);
    scenario_destroy(game->scenario);
    free(game->ran.items);
    free(game->reported.items);
    free(game->evidence.items);
    free(game);
}

static const char *describe(const struct game *game)
{
    const char *mechanism = game->outcome->detected_by;
    return format("%s on %s was detected by %s. %s %s", game->scenario->name,
                  board_name(game->scenario->board), mechanism ? mechanism : "nothing",
                  game->result->verifier.rejection.reason, game->result->why_unfinished.message);
}

void game_require_detected_by(const struct game *game, const char *mechanism)
{
    const char *found = game->outcome->detected_by;
    require(found && strcmp(found, mechanism) == 0, "not %s: %s", mechanism, describe(game));
    require(game->result->verifier.verdict == VERDICT_REJECTED, "not rejected: %s", describe(game));
    require(game->result->end == RUN_FINISHED, "the device did not halt: %s", describe(game));
}

void game_require_accepted(const struct game *game)
{
    require(!game->outcome->detected_by && game->result->verifier.verdict == VERDICT_ACCEPTED,
            "not accepted: %s", describe(game));
}

uint32_t game_address(const struct game *game, const char *symbol)
{
    const struct symbol *found = image_find_symbol(session_image(game->session), symbol);
    require(found, "the firmware has no symbol '%s'", symbol);
    return found->address;
}

uint16_t game_word(const struct game *game, uint32_t address)
{
    struct machine *machine = session_machine(game->session);
    uint8_t bytes[2];
    assert_true(machine->ops->peek(machine, address, bytes, sizeof bytes));
    return load_le16(bytes);
}

bool game_accept_any_path(void *context, const struct report *report, struct rejection *rejection)
{
    (void)context;
    (void)report;
    (void)rejection;
    return true;
}

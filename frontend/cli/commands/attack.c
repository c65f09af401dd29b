#include "frontend/cli/attack_summary.h"
#include "frontend/cli/json_text.h"
#include "frontend/cli/run_flags.h"
#include "frontend/cli/run_outside.h"

struct settings {
    bool list;
    bool print;
    struct run_flags run;
    struct output_flags output;
    struct outside_flags outside;
};

static const struct flag flags[] = {
    {.name = "--list",
     .help = "List the bundled scenarios: board, name and description",
     .kind = FLAG_SWITCH,
     .offset = offsetof(struct settings, list)},
    {.name = "--print",
     .help = "Print the scenario's text, to copy and change, instead of running it",
     .kind = FLAG_SWITCH,
     .offset = offsetof(struct settings, print)},
    GDB_FLAG(offsetof(struct settings, outside.gdb_port)),
    {0},
};

static void list_scenarios(enum board_id wanted, bool as_json)
{
    json_t *list = json_array();
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        if (wanted && board != wanted)
            continue;
        struct scenario *scenario;
        for (size_t i = 0; (scenario = scenario_open_bundled(board, i)); i++) {
            if (!as_json)
                printf("%-10s %-17s %s\n", board_name(board), scenario->name,
                       scenario->description);
            json_array_append_new(list,
                                  json_pack("{ss ss ss}", "board", board_name(board), "name",
                                            scenario->name, "description", scenario->description));
            scenario_destroy(scenario);
        }
    }
    if (as_json)
        json_print(list);
    else
        json_decref(list);
}

/* The user's own images come before the scenario is read, since they may decide the board. */
static bool add_firmware(struct run_spec *spec, const struct run_flags *run,
                         const struct word_list *operands, struct error *error)
{
    spec->board = run->board;
    if (run->protocol == PROTOCOL_OUTSIDE)
        return error_set(error, "an attack is played against the built-in verifier");
    if (run->application &&
        !run_spec_add_application(spec, spec->board, run->application, run->level, error))
        return false;
    for (size_t i = 1; i < operands->count; i++)
        if (!run_spec_add_image(spec, operands->words[i], error))
            return false;
    return true;
}

static enum exit_status attack_with(const struct scenario *scenario, struct run_spec *spec,
                                    const struct settings *settings, struct error *error)
{
    static const struct word_list no_more_images;
    struct run_flags rest = settings->run;
    if (rest.application) {
        rest.sensor = rest.sensor ? rest.sensor : rest.application;
        rest.application = rest.level = NULL;
    }
    if (!scenario_configure(scenario, spec, error) ||
        !run_flags_apply(&rest, &no_more_images, spec, error))
        return EXIT_BAD_INPUT;
    struct session *session = session_create(spec, error);
    struct attack *attack = session ? attack_create(scenario, session, error) : NULL;
    enum exit_status status = EXIT_BAD_INPUT;
    if (attack) {
        struct output_flags output = settings->output;
        output.scenario = scenario;
        status = run_outside_run(session, &settings->outside, &output, error);
        status = attack_summary_conclude(scenario, attack, session, status, output.json, error);
    }
    attack_destroy(attack);
    session_destroy(session);
    return status;
}

static enum exit_status run(void *untyped, const struct word_list *operands, struct error *error)
{
    const struct settings *settings = untyped;
    if (settings->list == (operands->count > 0)) {
        error_format(error, "name one scenario, or see them all with 'cfasim attack --list'");
        return EXIT_BAD_INPUT;
    }
    if (settings->list) {
        list_scenarios(settings->run.board, settings->output.json);
        return EXIT_OK;
    }

    struct run_spec *spec = run_spec_create();
    struct scenario *scenario = NULL;
    enum exit_status status = EXIT_BAD_INPUT;
    if (add_firmware(spec, &settings->run, operands, error))
        scenario = scenario_open(operands->words[0], spec->board, error);
    if (scenario && settings->print) {
        fwrite(scenario->source.bytes, 1, scenario->source.size, stdout);
        status = EXIT_OK;
    } else if (scenario) {
        status = attack_with(scenario, spec, settings, error);
    }
    scenario_destroy(scenario);
    run_spec_destroy(spec);
    return status;
}

const struct command command_attack = {
    .name = "attack",
    .operands = "NAME|FILE [IMAGE...]",
    .summary = "Run an attack scenario, and show what caught it",
    .example = "cfasim attack blockmem-cpu --disable blockmem",
    .groups = {{flags, 0},
               {run_flag_table, offsetof(struct settings, run)},
               {output_flag_table, offsetof(struct settings, output)}},
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.run = RUN_FLAGS_DEFAULTS, .outside.gdb_port = FLAG_UNSET},
    .settings_size = sizeof(struct settings),
    .run = run,
};

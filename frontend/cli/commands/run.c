#include "frontend/cli/run_flags.h"
#include "frontend/cli/run_outside.h"
#include "frontend/cli/run_summary.h"

struct settings {
    struct run_flags run;
    struct output_flags output;
    struct outside_flags outside;
};

static enum exit_status run_session(struct session *session, const struct settings *settings,
                                    struct error *error)
{
    enum exit_status status =
        run_outside_run(session, &settings->outside, &settings->output, error);
    return run_summary_conclude(session, status, settings->output.json);
}

static enum exit_status run(void *untyped, const struct word_list *images, struct error *error)
{
    const struct settings *settings = untyped;
    struct run_spec *spec = run_spec_create();
    struct session *session = run_flags_apply(&settings->run, images, spec, error) &&
                                      outside_flags_apply(&settings->outside, spec, error)
                                  ? session_create(spec, error)
                                  : NULL;
    run_spec_destroy(spec);
    enum exit_status status = session ? run_session(session, settings, error) : EXIT_BAD_INPUT;
    session_destroy(session);
    return status;
}

const struct command command_run = {
    .name = "run",
    .operands = "[IMAGE...]",
    .summary = "Make one attested run",
    .example = "cfasim run --app geiger --first 8 --out logs",
    .groups = {{run_flag_table, offsetof(struct settings, run)},
               {output_flag_table, offsetof(struct settings, output)},
               {outside_flag_table, offsetof(struct settings, outside)}},
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.run = RUN_FLAGS_DEFAULTS, .outside.gdb_port = FLAG_UNSET},
    .settings_size = sizeof(struct settings),
    .run = run,
};

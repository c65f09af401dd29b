/* The public header, over a session. */
#include "include/cfasim.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/session/session.h"

struct cfasim {
    struct run_spec *spec;
    struct session *session; /* from the first run on */
    struct observer observer;
    bool spoilt;
    struct error error;
};

const char *cfasim_version(void)
{
    return CFASIM_VERSION;
}

static bool note(struct cfasim *simulation, bool succeeded)
{
    simulation->spoilt |= !succeeded;
    return succeeded;
}

static bool may_set_up(struct cfasim *simulation)
{
    return !simulation->spoilt &&
           note(simulation, !simulation->session ||
                                error_set(&simulation->error, "set-up must come before the run"));
}

struct cfasim *cfasim_create(const char *board)
{
    struct cfasim *simulation = memory_new(1, sizeof *simulation);
    simulation->spec = run_spec_create();
    note(simulation,
         !board || board_from_name(board, &simulation->spec->board, &simulation->error));
    return simulation;
}

void cfasim_destroy(struct cfasim *simulation)
{
    if (!simulation)
        return;
    session_destroy(simulation->session);
    run_spec_destroy(simulation->spec);
    free(simulation);
}

const char *cfasim_error(const struct cfasim *simulation)
{
    return simulation->error.message;
}

bool cfasim_add_application(struct cfasim *simulation, const char *name)
{
    struct run_spec *spec = simulation->spec;
    return may_set_up(simulation) &&
           note(simulation,
                run_spec_add_application(spec, spec->board, name, NULL, &simulation->error));
}

bool cfasim_add_image(struct cfasim *simulation, const char *path)
{
    return may_set_up(simulation) &&
           note(simulation, run_spec_add_image(simulation->spec, path, &simulation->error));
}

bool cfasim_use_subpaths(struct cfasim *simulation, const char *path, uint32_t first)
{
    struct run_spec *spec = simulation->spec;
    struct error *error = &simulation->error;
    return may_set_up(simulation) &&
           note(simulation, path ? run_spec_load_subpaths(spec, path, first, error)
                                 : run_spec_use_bundled_subpaths(spec, first, error));
}

bool cfasim_add_stimulus(struct cfasim *simulation, const char *path)
{
    return may_set_up(simulation) &&
           note(simulation, run_spec_add_stimulus(simulation->spec, path, &simulation->error));
}

bool cfasim_set_input(struct cfasim *simulation, const char *name, const char *value)
{
    if (!may_set_up(simulation))
        return false;
    ARRAY_PUSH(simulation->spec->assignments, memory_printf("%s=%s", name, value));
    return true;
}

bool cfasim_set_slice_bytes(struct cfasim *simulation, uint32_t bytes)
{
    simulation->spec->slice_bytes = bytes;
    return may_set_up(simulation);
}

bool cfasim_set_max_cycles(struct cfasim *simulation, uint64_t cycles)
{
    simulation->spec->max_cycles = MIN(cycles, RUN_MOST_CYCLES);
    return may_set_up(simulation);
}

bool cfasim_disable_rule(struct cfasim *simulation, const char *rule)
{
    if (!may_set_up(simulation))
        return false;
    ARRAY_PUSH(simulation->spec->disabled_rules, memory_printf("%s", rule));
    return true;
}

bool cfasim_on_slice(struct cfasim *simulation, cfasim_slice_handler *handler, void *context)
{
    if (!may_set_up(simulation))
        return false;
    simulation->observer = (struct observer){.context = context, .slice = handler};
    return true;
}

enum cfasim_state cfasim_run(struct cfasim *simulation, uint64_t until_cycle)
{
    if (!simulation->spoilt && !simulation->session) {
        simulation->session = session_create(simulation->spec, &simulation->error);
        if (note(simulation, simulation->session))
            session_observe(simulation->session, &simulation->observer);
    }
    if (simulation->spoilt)
        return CFASIM_BAD_SETUP;

    enum run_end end = session_run(simulation->session, until_cycle);
    simulation->error = session_result(simulation->session)->why_unfinished;
    if (end == RUN_GOING)
        return CFASIM_PAUSED;
    return end == RUN_FINISHED ? CFASIM_FINISHED : CFASIM_UNFINISHED;
}

static const struct run_result *result_of(struct cfasim *simulation)
{
    static const struct run_result none = {0};
    return simulation->session ? session_result(simulation->session) : &none;
}

uint64_t cfasim_count(struct cfasim *simulation, enum cfasim_count which)
{
    const struct run_result *result = result_of(simulation);
    const uint64_t counts[] = {
        [CFASIM_INSTRUCTIONS] = result->status.instructions,
        [CFASIM_CYCLES] = result->status.cycles,
        [CFASIM_TRUSTED_CYCLES] = result->status.trusted_cycles,
        [CFASIM_SLICES] = result->slices,
        [CFASIM_LOG_BYTES] = result->log_bytes,
        [CFASIM_RESETS] = result->violation_count,
    };
    return (size_t)which < COUNT_OF(counts) ? counts[which] : 0;
}

const char *cfasim_verdict(struct cfasim *simulation)
{
    return verdict_name(result_of(simulation)->verifier.verdict);
}

const char *cfasim_rejection(struct cfasim *simulation)
{
    const struct peer_result *verifier = &result_of(simulation)->verifier;
    return verifier->verdict == VERDICT_REJECTED ? verifier->rejection.reason : "";
}

bool cfasim_audit_complete(struct cfasim *simulation)
{
    return audit_covers_all(&result_of(simulation)->audit);
}

bool cfasim_read_output(struct cfasim *simulation, const char *name, double *value)
{
    if (!simulation->session)
        return false;
    const struct world *world = session_world(simulation->session);
    const struct quantity *outputs = world_outputs(world);
    for (size_t i = 0; outputs[i].name; i++) {
        int32_t fixed;
        if (strcmp(outputs[i].name, name) != 0 || !world_output(world, i, &fixed))
            continue;
        double unit = 1;
        for (unsigned digit = 0; digit < outputs[i].decimals; digit++)
            unit *= 10;
        *value = fixed / unit;
        return true;
    }
    return false;
}

bool cfasim_read_register(struct cfasim *simulation, const char *name, uint32_t *value)
{
    const struct machine *machine =
        simulation->session ? session_machine(simulation->session) : NULL;
    for (unsigned i = 0; machine && machine->ops->registers[i]; i++) {
        if (strcmp(machine->ops->registers[i], name) == 0) {
            *value = machine->ops->read_register(machine, i);
            return true;
        }
    }
    return false;
}

bool cfasim_read_memory(struct cfasim *simulation, uint32_t address, void *bytes, size_t size)
{
    struct machine *machine = simulation->session ? session_machine(simulation->session) : NULL;
    return machine && machine->ops->peek(machine, address, bytes, size);
}

#include <inttypes.h>

#include "cfa/session/parts.h"

static struct machine_status status_of(const struct session *session)
{
    return session->machine->ops->status(session->machine);
}

static void end_run(struct session *session, enum run_end end)
{
    session->state.result.end = end;
    audit_finish(session->machine->audit);
}

static bool input_may_come(const struct session *session)
{
    EACH_OBSERVER (session, observer, may_send)
        if (observer->may_send(observer->context))
            return true;
    return link_has_stimulus_left(session);
}

static bool verifier_is_done(const struct session *session)
{
    return session->verifier && session->verifier->result.finished;
}

/* Ends the run if it is over. `awaited` says that an observer has asked for a later cycle. */
static void review(struct session *session, enum machine_stop stop, bool awaited)
{
    struct run_result *result = &session->state.result;
    struct error *why = &result->why_unfinished;
    struct machine_status status = status_of(session);

    /* The prototype's firmware never sleeps, so its last report has to do. */
    if (stop == MACHINE_HALTED ||
        (session->protocol == PROTOCOL_PROTOTYPE && verifier_is_done(session))) {
        end_run(session, RUN_FINISHED);
    } else if (stop == MACHINE_FAILED) {
        *why = session->machine->failure;
        end_run(session, RUN_FAILED);
    } else if (stop == MACHINE_IDLE && !awaited && !input_may_come(session)) {
        error_format(why, "the CPU sleeps at %04" PRIx32 ", and nothing is left to wake it",
                     status.pc);
        end_run(session, RUN_STALLED);
    } else if (result->violation_count >= RUN_MAX_VIOLATIONS) {
        error_format(why, "the device was reset %d times, and gets no further; the first: %s",
                     RUN_MAX_VIOLATIONS, result->violations[0].explanation);
        end_run(session, RUN_FAILED);
    } else if (session->state.reports_since_rejection >= RUN_MAX_UNHEEDED_HALTS) {
        error_format(why,
                     "the device has not obeyed %d orders to halt; its key or its link is broken",
                     RUN_MAX_UNHEEDED_HALTS);
        end_run(session, RUN_FAILED);
    } else if (status.cycles >= session->spec->max_cycles) {
        error_format(why,
                     "the run had not ended after %" PRIu64 " cycles, and was at %04" PRIx32
                     "; --max-cycles sets the limit",
                     session->spec->max_cycles, status.pc);
        end_run(session, RUN_OUT_OF_CYCLES);
    }
}

static uint64_t let_observers_act(struct session *session)
{
    uint64_t next = NEVER;
    EACH_OBSERVER (session, observer, act) {
        uint64_t wanted = observer->act(observer->context);
        next = MIN(next, wanted);
    }
    return next;
}

enum run_end session_run(struct session *session, uint64_t until)
{
    struct machine *machine = session->machine;
    const struct run_result *result = &session->state.result;
    session->pausing = false;
    while (result->end == RUN_GOING) {
        uint64_t now = status_of(session).cycles;
        uint64_t link_due = link_serve(session, now);
        uint64_t act_due = let_observers_act(session);
        if (session->pausing || now >= until)
            break;
        uint64_t limit = MIN(MIN(until, session->spec->max_cycles), MIN(link_due, act_due));
        review(session, machine->ops->run(machine, MAX(limit, now + 1)), act_due != NEVER);
    }
    return result->end;
}

void session_pause(struct session *session)
{
    session->pausing = true;
    session->machine->ops->pause(session->machine);
}

const struct run_result *session_result(struct session *session)
{
    struct run_result *result = &session->state.result;
    result->status = status_of(session);
    result->audit = *session->machine->audit;
    if (session->verifier)
        result->verifier = session->verifier->result;
    return result;
}

const struct run_spec *session_spec(const struct session *session)
{
    return session->spec;
}

const struct image *session_image(const struct session *session)
{
    return &session->image;
}

struct machine *session_machine(const struct session *session)
{
    return session->machine;
}

struct world *session_world(const struct session *session)
{
    return session->world;
}

bool session_has_verifier(const struct session *session)
{
    return session->verifier;
}

const struct path *session_path(const struct session *session)
{
    return session->path;
}

void session_map_state(struct session *session, struct state_map *map)
{
    state_map_add(map, &session->state, sizeof session->state);
    session->machine->ops->map_state(session->machine, map);
    world_map_state(session->world, map);
    if (session->verifier)
        session->verifier->map_state(session->verifier, map);
    if (session->path)
        path_map_state(session->path, map);
    EACH_OBSERVER (session, observer, map_state)
        observer->map_state(observer->context, map);
}

void session_restored(struct session *session)
{
    session->machine->ops->restored(session->machine);
}

#include "cfa/session/parts.h"
#include "cfa/verifier/protocol/listener.h"
#include "cfa/verifier/protocol/verifier.h"
#include "cfa/verifier/prototype/prototype.h"

/* The link counts as quiet after 50 ms, and the verifier takes 10 us to answer. */
enum { QUIET_PER_SECOND = 20, TURNAROUNDS_PER_SECOND = 100000 };

static uint64_t cycles_for(const struct session *session, uint32_t per_second)
{
    return session->machine->ops->clock_hz / per_second;
}

size_t session_send_to_device(struct session *session, const uint8_t *bytes, size_t size)
{
    struct machine *machine = session->machine;
    uint64_t cycle = session->state.last_byte_at + cycles_for(session, TURNAROUNDS_PER_SECOND);
    size_t sent = 0;
    while (sent < size && machine->ops->serial_in(machine, bytes[sent], cycle))
        sent++;
    return sent;
}

size_t session_send_outside_input(struct session *session, const uint8_t *bytes, size_t size)
{
    size_t sent = session_send_to_device(session, bytes, size);
    if (sent == 0)
        return 0;
    if (session->protocol == PROTOCOL_OUTSIDE)
        listener_overhear(session->verifier, bytes, sent);
    EACH_OBSERVER (session, observer, outside_input)
        observer->outside_input(observer->context, bytes, sent);
    return sent;
}

void session_send_to_verifier(struct session *session, const uint8_t *bytes, size_t size)
{
    struct peer *verifier = session->verifier;
    if (!verifier)
        return;
    for (size_t i = 0; i < size; i++)
        verifier->receive(verifier, bytes[i]);
    if (verifier->result.finished)
        session->machine->ops->pause(session->machine);
}

void link_from_device(void *context, uint8_t byte, uint64_t cycle)
{
    struct session *session = context;
    session->state.last_byte_at = cycle;
    session->state.quiet_at = cycle + cycles_for(session, QUIET_PER_SECOND);
    EACH_OBSERVER (session, observer, from_device)
        if (!observer->from_device(observer->context, byte, cycle))
            return;
    session_send_to_verifier(session, &byte, 1);
}

static void from_verifier(void *context, const uint8_t *bytes, size_t size)
{
    struct session *session = context;
    EACH_OBSERVER (session, observer, from_verifier)
        if (!observer->from_verifier(observer->context, bytes, size))
            return;
    session_send_to_device(session, bytes, size);
}

/* A Secure world's log can be seen only in its reports, of which the one at power-on is empty. */
static void take_software_slice(struct session *session, const struct report *report)
{
    if (report->cause == REPORT_BOOT && report->count == 0)
        return;
    audit_slice(session->machine->audit, session->spec->board, report->subpaths, report->entries,
                report->count);
    session_deliver_slice(session, report->entries, report->count);
}

static bool on_report(void *context, const struct report *report, struct rejection *rejection)
{
    struct session *session = context;
    if (session->spec->board == BOARD_STM32L552)
        take_software_slice(session, report);
    bool accepted = !session->path || path_judge(session->path, report, rejection);
    EACH_OBSERVER (session, observer, report)
        observer->report(observer->context, report, accepted);
    return accepted;
}

static void on_message(void *context, bool from_device, const uint8_t *bytes, size_t size)
{
    struct session *session = context;
    if (from_device && session->verifier->result.verdict == VERDICT_REJECTED &&
        ++session->state.reports_since_rejection == RUN_MAX_UNHEEDED_HALTS)
        session->machine->ops->pause(session->machine);
    EACH_OBSERVER (session, observer, message)
        observer->message(observer->context, from_device, bytes, size);
}

static bool open_path(struct session *session, struct error *error)
{
    const struct run_spec *spec = session->spec;
    struct path_config config = {
        .board = spec->board,
        .image = &session->image,
        .bounds = (const char *const *)spec->loop_bounds.items,
        .bound_count = spec->loop_bounds.count,
        .mend_errata = spec->mend_errata,
    };
    session->path = path_create(&config, error);
    return session->path;
}

bool link_open(struct session *session, struct error *error)
{
    const struct run_spec *spec = session->spec;
    struct peer_config config = {
        .board = spec->board,
        .image = &session->image,
        .subpaths = &spec->subpaths,
        .slice_bytes = spec->slice_bytes,
        .deadline_cycles = spec->deadline_cycles,
        .seed = spec->seed,
        .context = session,
        .send = from_verifier,
        .report = on_report,
        .message = on_message,
    };
    if (session->protocol == PROTOCOL_OUTSIDE)
        session->verifier = listener_create(&config);
    if (session->protocol == PROTOCOL_NONE || session->protocol == PROTOCOL_OUTSIDE)
        return spec->loop_bounds.count == 0 ||
               error_set(
                   error,
                   "loop bounds are for the built-in verifier, and this run is without it; give "
                   "them to 'cfasim verify' with the log");
    session->verifier = session->protocol == PROTOCOL_PROTOTYPE
                            ? prototype_verifier_create(&config, error)
                            : verifier_create(&config, error);
    return session->verifier && open_path(session, error);
}

bool link_has_stimulus_left(const struct session *session)
{
    size_t count;
    world_serial_bytes(session->world, &count);
    return session->state.stimulus_bytes_sent < count;
}

/* The line keeps bytes in order, so the stimulus's wait here until they are due. */
static uint64_t send_stimulus(struct session *session, uint64_t now)
{
    struct machine *machine = session->machine;
    size_t count;
    const struct timed_byte *bytes = world_serial_bytes(session->world, &count);
    for (size_t *sent = &session->state.stimulus_bytes_sent; *sent < count; ++*sent) {
        uint64_t due = MAX(bytes[*sent].cycle, session->state.line_has_room_at);
        if (due > now)
            return due;
        if (!machine->ops->serial_in(machine, bytes[*sent].byte, now))
            return session->state.line_has_room_at = now + cycles_for(session, QUIET_PER_SECOND);
    }
    return NEVER;
}

uint64_t link_serve(struct session *session, uint64_t now)
{
    uint64_t next = send_stimulus(session, now);
    if (!session->verifier)
        return next;
    if (now >= session->state.quiet_at) {
        session->state.quiet_at = now + cycles_for(session, QUIET_PER_SECOND);
        session->verifier->quiet(session->verifier);
    }
    return MIN(next, session->state.quiet_at);
}

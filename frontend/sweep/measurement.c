#include "frontend/sweep/measurement.h"

#include "cfa/session/session.h"
#include "emu/core/cycle.h"
#include "firmware/protocol/protocol.h"

enum { BITS_PER_SERIAL_BYTE = 10 };

const char *const phase_names[] = {"application", "logging", "authentication", "transmission"};
const char *const run_status_names[] = {"ok",       "not run",   "unfinished", "lost evidence",
                                        "rejected", "other path"};

/* A gateway call is timed as the trusted cycles from one logged transfer to the next. One that
 * also sent a report is left out, and taken to have logged as fast as the others. */
struct watcher {
    struct session *session;
    struct cflog *log;
    bool log_is_too_long;
    bool link_was_used; /* since the last transfer */
    uint64_t trusted_cycles_then;
    uint64_t calls;
    uint64_t timed_calls;
    uint64_t timed_cycles;
};

static void keep_slice(void *context, const uint32_t *entries, size_t count)
{
    struct watcher *watcher = context;
    watcher->link_was_used = true;
    if (watcher->log->entries.count + count > CFLOG_MAX_ENTRIES ||
        watcher->log->slices.count == CFLOG_MAX_SLICES) {
        watcher->log_is_too_long = true;
        session_pause(watcher->session);
    } else {
        cflog_add_slice(watcher->log, entries, count);
    }
}

static void time_gateway(void *context, uint32_t entry)
{
    (void)entry;
    struct watcher *watcher = context;
    const struct machine *machine = session_machine(watcher->session);
    uint64_t now = machine->ops->status(machine).trusted_cycles;
    if (watcher->calls++ && !watcher->link_was_used) {
        watcher->timed_calls++;
        watcher->timed_cycles += now - watcher->trusted_cycles_then;
    }
    watcher->trusted_cycles_then = now;
    watcher->link_was_used = false;
}

static void split_time(const struct watcher *watcher, const struct run_result *result,
                       struct measurement *measurement)
{
    double clock_hz = session_machine(watcher->session)->ops->clock_hz;
    uint64_t link_bytes = result->verifier.bytes_sent + result->verifier.bytes_received;
    double *phases = measurement->phase_seconds;
    phases[PHASE_APPLICATION] =
        (double)(result->status.cycles - result->status.trusted_cycles) / clock_hz;
    if (watcher->timed_calls)
        phases[PHASE_LOGGING] = (double)watcher->timed_cycles / (double)watcher->timed_calls *
                                (double)watcher->calls / clock_hz;
    phases[PHASE_TRANSMISSION] = (double)link_bytes * BITS_PER_SERIAL_BYTE / WIRE_BAUD;
    double rest = result->status.seconds - phases[PHASE_APPLICATION] - phases[PHASE_LOGGING] -
                  phases[PHASE_TRANSMISSION];
    phases[PHASE_AUTHENTICATION] = MAX(rest, 0);
}

static enum run_status judge(const struct watcher *watcher, const struct run_result *result,
                             struct error *problem)
{
    if (watcher->log_is_too_long) {
        error_format(problem, "the log is too long to keep in memory");
        return STATUS_UNFINISHED;
    }
    if (result->end != RUN_FINISHED) {
        *problem = result->why_unfinished;
        return STATUS_UNFINISHED;
    }
    if (!audit_is_complete(&result->audit)) {
        error_format(problem, "%s", result->audit.first_fault);
        return STATUS_LOST_EVIDENCE;
    }
    if (result->verifier.verdict == VERDICT_REJECTED) {
        error_format(problem, "%.1000s", result->verifier.rejection.reason);
        return STATUS_REJECTED;
    }
    return STATUS_OK;
}

static void measure(const struct run_spec *spec, uint64_t input_seed,
                    struct measurement *measurement, struct cflog *log)
{
    *measurement = (struct measurement){.status = STATUS_NOT_RUN};
    struct session *session = session_create(spec, &measurement->problem);
    if (!session)
        return;
    log->board = session_spec(session)->board;
    if (input_seed)
        world_vary_inputs(session_world(session), input_seed);

    struct watcher watcher = {.session = session, .log = log};
    struct observer observer = {.context = &watcher,
                                .slice = keep_slice,
                                .transfer = log->board == BOARD_STM32L552 ? time_gateway : NULL};
    session_observe(session, &observer);
    session_run(session, NEVER);

    const struct run_result *result = session_result(session);
    measurement->status = judge(&watcher, result, &measurement->problem);
    measurement->log_bytes = result->log_bytes;
    measurement->slices = result->slices;
    measurement->instructions = result->status.instructions;
    measurement->seconds = result->status.seconds;
    measurement->gateway_calls = watcher.calls;
    split_time(&watcher, result, measurement);
    session_destroy(session);
}

void measure_baseline(const struct run_spec *spec, uint64_t input_seed,
                      struct measurement *measurement, struct recording *recording)
{
    struct cflog log = {0};
    *recording = (struct recording){0};
    measure(spec, input_seed, measurement, &log);
    if (measurement->status == STATUS_OK &&
        !recording_from_log(recording, &log, &measurement->problem))
        measurement->status = STATUS_UNFINISHED;
    cflog_free(&log);
}

void measure_speculation(const struct run_spec *spec, const struct recording *baseline,
                         struct measurement *measurement)
{
    struct cflog log = {0};
    measure(spec, 0, measurement, &log);
    if (measurement->status == STATUS_OK &&
        !compress_check(baseline, &spec->subpaths, &log, &measurement->problem))
        measurement->status = STATUS_OTHER_PATH;
    cflog_free(&log);
}

/* While GDB moves about in a run, no file is written. When it has gone, the run is made once more
 * from the start, with its changes, so the files tell one history and tell it once. */
#include "frontend/cli/run_outside.h"

#include <stdlib.h>
#include <unistd.h>

#include "frontend/cli/run_flags.h"
#include "frontend/gdb/server.h"
#include "frontend/link/bridge.h"
#include "frontend/link/loopback.h"

#define AT(member) .offset = offsetof(struct outside_flags, member)

const struct flag outside_flag_table[] = {
    GDB_FLAG(offsetof(struct outside_flags, gdb_port)),
    {"--serial", "pty|PORT", "Put the UART on a pseudo-terminal or a loopback port", FLAG_TEXT,
     AT(serial)},
    {0},
};

bool outside_flags_apply(const struct outside_flags *flags, struct run_spec *spec,
                         struct error *error)
{
    if (!flags->serial)
        return spec->protocol != PROTOCOL_OUTSIDE ||
               error_set(error, "--protocol outside needs --serial, to say where the verifier is");
    if (spec->protocol == PROTOCOL_CFASIM || spec->protocol == PROTOCOL_PROTOTYPE)
        return error_set(error,
                         "--serial takes the built-in verifier's place, so leave out --protocol %s",
                         link_protocol_names[spec->protocol]);
    if (spec->protocol == PROTOCOL_AUTO)
        spec->protocol = PROTOCOL_OUTSIDE;
    return true;
}

struct outside {
    struct session *session;
    struct debugger *debugger; /* or NULL */
    int gdb_listener;
    uint16_t gdb_port;
    bool has_bridge;
    struct bridge bridge;
    uint64_t killed_at; /* a cycle, or NEVER */
};

static uint64_t pace(void *context)
{
    struct outside *outside = context;
    uint64_t allowed = outside->has_bridge ? bridge_serve(&outside->bridge) : NEVER;
    return MIN(allowed, RUN_STRETCH_CYCLES);
}

static void serve_gdb(struct outside *outside, volatile sig_atomic_t *interrupted)
{
    struct gdb_server server = {outside->gdb_listener, outside->debugger, interrupted, outside,
                                pace};
    if (!gdb_server_serve(&server))
        outside->killed_at = debugger_now(outside->debugger).cycles;
    debugger_seek(outside->debugger, 0);
    *interrupted = 0; /* so that the slices up to there are still written */
}

static void prepare(void *context, volatile sig_atomic_t *interrupted)
{
    struct outside *outside = context;
    struct serial_port *port = &outside->bridge.port;
    if (outside->debugger)
        fprintf(stderr, "cfasim: waiting for GDB on 127.0.0.1:%u\n", outside->gdb_port);
    if (outside->has_bridge) {
        fprintf(stderr, "cfasim: waiting for the UART's other end on %s\n", port->name);
        while (!*interrupted && !serial_port_connect(port, PATIENCE_MILLISECONDS))
            continue;
    }
    if (*interrupted)
        outside->killed_at = 0;
    else if (outside->debugger)
        serve_gdb(outside, interrupted);
}

static bool advance(void *context, struct error *error)
{
    struct outside *outside = context;
    const struct machine *machine = session_machine(outside->session);
    struct debugger *debugger = outside->debugger;
    uint64_t now = machine->ops->status(machine).cycles;
    bool is_repeating =
        debugger && moment_is_before(debugger_now(debugger), debugger_frontier(debugger));
    if (now >= outside->killed_at)
        return error_set(error, "interrupted");
    if (outside->bridge.port.is_broken && !is_repeating)
        return error_set(error, "the device is sending, but %s has been closed",
                         outside->bridge.port.name);

    uint64_t cycles = pace(outside);
    if (debugger)
        debugger_move(debugger, GOAL_BREAKPOINT, FORWARD, MIN(cycles, outside->killed_at - now));
    else
        session_run(outside->session, now + cycles);
    return true;
}

static bool open_ports(struct outside *outside, const struct outside_flags *flags,
                       struct error *error)
{
    if (flags->gdb_port != FLAG_UNSET) {
        outside->gdb_port = (uint16_t)flags->gdb_port;
        outside->gdb_listener = loopback_listen(&outside->gdb_port, error);
        if (outside->gdb_listener < 0)
            return error_prefix(error, "--gdb");
        outside->debugger = debugger_create(outside->session, DEBUGGER_DEFAULT_HISTORY_BYTES);
    }
    if (flags->serial) {
        if (!serial_port_open(&outside->bridge.port, flags->serial, error))
            return error_prefix(error, "--serial");
        outside->has_bridge = true;
        bridge_attach(&outside->bridge, outside->session, outside->debugger);
    }
    return true;
}

enum exit_status run_outside_run(struct session *session, const struct outside_flags *flags,
                                 const struct output_flags *output, struct error *error)
{
    if (flags->gdb_port == FLAG_UNSET && !flags->serial)
        return run_driver_run(session, output, error);
    if (flags->gdb_port != FLAG_UNSET && output->record) {
        error_format(error, "--record cannot keep what GDB changes, so leave out one of the two");
        return EXIT_BAD_INPUT;
    }

    struct outside outside = {.session = session, .gdb_listener = -1, .killed_at = NEVER};
    struct run_pilot pilot = {&outside, prepare, advance};
    enum exit_status status = open_ports(&outside, flags, error)
                                  ? run_driver_pilot(session, output, &pilot, error)
                                  : EXIT_BAD_INPUT;
    debugger_destroy(outside.debugger);
    if (outside.gdb_listener >= 0)
        close(outside.gdb_listener);
    if (outside.has_bridge) {
        bridge_detach(&outside.bridge);
        serial_port_close(&outside.bridge.port);
    }
    return status;
}

#include "frontend/link/bridge.h"

#include <poll.h>
#include <string.h>
#include <time.h>

#include "frontend/link/loopback.h"

enum { STRETCHES_PER_SECOND = 500, MILLISECONDS_PER_SECOND = 1000 };

/* Time lost beyond this is not made up for, since a burst would cut an answer's time short. */
static const double most_lag = 0.01;

static bool transmit(void *context, uint8_t byte, uint64_t cycle)
{
    (void)cycle;
    serial_port_write(&((struct bridge *)context)->port, byte);
    return true;
}

/* Under a debugger the answer must be the same each time that a moment is passed. */
static bool may_send(void *context)
{
    const struct bridge *bridge = context;
    return bridge->debugger || bridge->waiting || !bridge->port.input_ended;
}

void bridge_attach(struct bridge *bridge, struct session *session, struct debugger *debugger)
{
    bridge->session = session;
    bridge->debugger = debugger;
    bridge->transmitter = (struct observer){.context = bridge, .from_device = transmit};
    bridge->waker = (struct observer){.context = bridge, .may_send = may_send};
    session_observe(session, &bridge->waker);
    if (debugger)
        debugger_observe_once(debugger, &bridge->transmitter);
    else
        session_observe(session, &bridge->transmitter);
}

void bridge_detach(struct bridge *bridge)
{
    session_forget(bridge->session, &bridge->transmitter);
    session_forget(bridge->session, &bridge->waker);
}

static void keep_time(struct bridge *bridge, double device_seconds)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double lead = (double)now.tv_sec + (double)now.tv_nsec / 1e9 - device_seconds;
    bridge->lead = MAX(bridge->lead, lead - most_lag);
    if (lead < bridge->lead)
        poll(NULL, 0,
             (int)MIN((bridge->lead - lead) * MILLISECONDS_PER_SECOND, PATIENCE_MILLISECONDS));
}

static void pass_input(struct bridge *bridge)
{
    if (!bridge->waiting)
        bridge->waiting = serial_port_read(&bridge->port, bridge->input, sizeof bridge->input);
    if (!bridge->waiting)
        return;
    size_t taken =
        bridge->debugger
            ? debugger_send_to_device(bridge->debugger, bridge->input, bridge->waiting)
            : session_send_outside_input(bridge->session, bridge->input, bridge->waiting);
    bridge->waiting -= taken;
    memmove(bridge->input, bridge->input + taken, bridge->waiting);
}

uint64_t bridge_serve(struct bridge *bridge)
{
    const struct machine *machine = session_machine(bridge->session);
    struct debugger *debugger = bridge->debugger;
    uint64_t stretch = machine->ops->clock_hz / STRETCHES_PER_SECOND;
    if (debugger && moment_is_before(debugger_now(debugger), debugger_frontier(debugger)))
        return stretch;
    if (bridge->port.input_ended && !bridge->waiting)
        return NEVER;
    keep_time(bridge, machine->ops->status(machine).seconds);
    pass_input(bridge);
    return stretch;
}

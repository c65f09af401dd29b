/* Joins a session's UART to a serial port, and keeps the device from running ahead of the clock on
 * the wall, so that an outside program has the time to answer that a real board would give it. */
#pragma once

#include "cfa/debugger/debugger.h"
#include "frontend/link/serial_port.h"

struct bridge {
    struct serial_port port;
    struct session *session;
    struct debugger *debugger; /* or NULL */
    struct observer transmitter;
    struct observer waker;

    double lead; /* of the wall clock over the device's, in seconds */
    size_t waiting;
    uint8_t input[4096]; /* read, and not yet taken by the line */
};

/* The port is open and the bridge does not move. With a debugger, only the run's frontier is
 * joined to the port, and input is journalled. */
void bridge_attach(struct bridge *bridge, struct session *session, struct debugger *debugger);
void bridge_detach(struct bridge *bridge);

/* Waits until the device may run on, passes input to it, and returns for how many cycles; NEVER if
 * nobody is left to wait for. */
uint64_t bridge_serve(struct bridge *bridge);

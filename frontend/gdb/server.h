/* Serves one GDB client on a socket. */
#pragma once

#include <signal.h>

#include "frontend/gdb/stub.h"

struct gdb_server {
    int listener;
    struct debugger *debugger;
    const volatile sig_atomic_t *interrupted;

    void *context;
    /* Before each stretch of running: how many cycles it may have. */
    uint64_t (*pace)(void *context);
};

/* Waits for the client, and returns once it has gone. False if it killed the run, or a signal
 * came. */
bool gdb_server_serve(const struct gdb_server *server);

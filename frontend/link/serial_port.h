/* The host's end of a UART: a pseudo-terminal or a loopback port, for one outside program. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

struct serial_port {
    char name[64]; /* "/dev/pts/3" or "127.0.0.1:4000" */
    bool is_terminal;
    int listener;
    int descriptor;
    bool input_ended;
    bool is_broken; /* a byte could not be delivered */
};

/* `where` is "pty" or a port number, 0 for any. */
bool serial_port_open(struct serial_port *port, const char *where, struct error *error);
void serial_port_close(struct serial_port *port);

/* Whether the outside program is there, after waiting up to some time for it. */
bool serial_port_connect(struct serial_port *port, int milliseconds);

/* Returns what has come, without waiting. */
size_t serial_port_read(struct serial_port *port, uint8_t *bytes, size_t room);
/* Like a UART, it loses what the other end is too slow to take. */
void serial_port_write(struct serial_port *port, uint8_t byte);

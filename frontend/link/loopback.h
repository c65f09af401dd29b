/* TCP ports that only programs on this computer can reach. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

enum { PATIENCE_MILLISECONDS = 100 }; /* between looks at Ctrl-C */

/* Listens on 127.0.0.1. Port 0 becomes a free one. Returns the socket, or -1. */
int loopback_listen(uint16_t *port, struct error *error);
/* Waits up to some time for a client. Returns its socket, or -1. */
int loopback_accept(int listener, int milliseconds);

/* Whether a read would not block. Gives up after a signal, or the time. */
bool descriptor_is_readable(int descriptor, int milliseconds);

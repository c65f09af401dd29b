/* TCP ports that only programs on this computer can reach. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

/* Listens on 127.0.0.1. Port 0 becomes a free one. Returns the socket, or -1. */
int loopback_listen(uint16_t *port, struct error *error);
/* Waits for a client. Returns its socket, or -1, also after a signal. */
int loopback_accept(int listener);

/* Whether a read would not block. Gives up after a signal, or the time; -1 for no limit. */
bool descriptor_is_readable(int descriptor, int milliseconds);

/* One report and its answer, as firmware/protocol/protocol.h lays them down. */
#pragma once

#include <stddef.h>

#include "firmware/tcb/session.h"

struct slice {
    enum wire_cause cause;
    struct wire_fault fault;
    const void *log;
    size_t log_bytes;
};

struct answer {
    struct wire_request fields;
    uint8_t subpaths_and_tag[WIRE_MAX_SUBPATH_BYTES_ACFA + WIRE_HMAC_BYTES];
};

/* Sends the slice until an authentic and fresh answer comes. The link is open. */
const struct answer *exchange_slice(struct session *session, const struct slice *slice);

size_t answer_subpath_bytes(const struct answer *received);

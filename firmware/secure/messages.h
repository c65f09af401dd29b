/* Signed reports out and authenticated requests in, as firmware/protocol/protocol.h has them. */
#pragma once

#include <stddef.h>

#include "firmware/protocol/protocol.h"
#include "speccfa/software_log.h"

struct request {
    struct wire_request fixed;
    uint8_t tail[WIRE_MAX_SUBPATH_BYTES_STM32L552 + WIRE_SIGNATURE_BYTES];
};

/* Fills in the header's framing, and signs and sends the report with the log's entries. */
void report_send(struct wire_report *report, const struct software_log *log);

/* Waits half a second for a request that answers the report, is signed by the verifier and can be
 * obeyed in full. Everything else is ignored. */
bool request_receive(struct request *request, const struct wire_report *report);

/* Of a request that was received. */
size_t request_subpath_bytes(const struct request *request);
void request_load_subpaths(const struct request *request, struct software_log *log);

/* The messages of firmware/protocol/protocol.h, to and from the host's types. */
#pragma once

#include "cfa/verifier/peer.h"
#include "cfa/verifier/protocol/tag.h"
#include "speccfa/subpaths.h"

enum {
    MESSAGE_MAX_REPORT_BYTES =
        sizeof(struct wire_report) + WIRE_MAX_SLICE_BYTES + WIRE_SIGNATURE_BYTES,
    MESSAGE_MAX_REQUEST_BYTES =
        sizeof(struct wire_request) + WIRE_MAX_SUBPATH_BYTES_STM32L552 + WIRE_SIGNATURE_BYTES,
};

struct request_message {
    size_t size;
    uint8_t bytes[MESSAGE_MAX_REQUEST_BYTES];
};

enum header_kind {
    HEADER_NONE,
    HEADER_DAMAGED, /* near enough to have been a header, but unusable */
    HEADER_VALID,
};

enum wire_board message_board(enum board_id board);
enum report_cause message_cause(enum wire_cause cause);
size_t message_max_subpath_bytes(enum board_id board);

/* Looks at the sizeof(struct wire_header) bytes at `bytes`. Sets *size if they are valid. */
enum header_kind message_read_header(enum board_id board, enum party sender, const uint8_t *bytes,
                                     size_t *size);

uint32_t message_load_entry(enum board_id board, const uint8_t *bytes);
void message_store_entry(enum board_id board, uint8_t *bytes, uint32_t entry);

/* Completes the header of `fields`, whose `kind` is set, and adds the tag. The sub-paths fit, or
 * are NULL to keep those in force. */
void message_write_request(struct request_message *message, enum board_id board,
                           struct wire_request fields, const struct subpaths *subpaths);

/* False if the bytes are not a list of sub-paths. */
bool message_read_subpaths(struct subpaths *subpaths, enum board_id board, const uint8_t *bytes,
                           size_t size);

#include "cfa/verifier/protocol/listener.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/verifier/protocol/message.h"

enum { HEADER_BYTES = sizeof(struct wire_header) };

/* One direction of the link. */
struct inbox {
    size_t received;
    uint8_t bytes[MAX(MESSAGE_MAX_REPORT_BYTES, MESSAGE_MAX_REQUEST_BYTES)];
};

struct listener {
    struct peer peer;
    struct peer_config config;
    struct inbox reports;
    struct inbox requests;
    uint32_t next_number;
    struct wire_report last;
    bool last_is_unanswered;
    struct subpaths subpaths;
    uint32_t entries[WIRE_MAX_SLICE_BYTES / WIRE_ENTRY_BYTES];
};

/* Returns the size of the authentic message that the byte completes, or 0. */
static size_t collect(struct inbox *inbox, enum board_id board, enum party sender, uint8_t byte)
{
    inbox->bytes[inbox->received++] = byte;
    while (inbox->received >= HEADER_BYTES) {
        size_t size;
        if (message_read_header(board, sender, inbox->bytes, &size) == HEADER_VALID) {
            if (inbox->received < size)
                break;
            if (tag_check(board, sender, inbox->bytes, size)) {
                inbox->received = 0;
                return size;
            }
        }
        memmove(inbox->bytes, inbox->bytes + 1, --inbox->received);
    }
    return 0;
}

static void take_report(struct listener *listener, const uint8_t *bytes, size_t size)
{
    const struct peer_config *config = &listener->config;
    struct wire_report fields;
    memcpy(&fields, bytes, sizeof fields);
    if (fields.number != listener->next_number || fields.header.kind > WIRE_CAUSE_FAULT)
        return;
    listener->next_number++;
    listener->last = fields;
    listener->last_is_unanswered = true;
    if (fields.header.flags & WIRE_HAS_OUTPUT) {
        listener->peer.result.has_output = true;
        listener->peer.result.output = fields.output;
    }

    struct report report = {
        .number = fields.number,
        .cause = message_cause(fields.header.kind),
        .entries = listener->entries,
        .count = (size - sizeof fields - tag_bytes(config->board)) / WIRE_ENTRY_BYTES,
        .subpaths = &listener->subpaths,
    };
    for (size_t i = 0; i < report.count; i++)
        listener->entries[i] =
            message_load_entry(config->board, bytes + sizeof fields + i * WIRE_ENTRY_BYTES);
    struct rejection ignored;
    config->report(config->context, &report, &ignored);
}

static void take_request(struct listener *listener, const uint8_t *bytes, size_t size)
{
    enum board_id board = listener->config.board;
    const struct wire_report *last = &listener->last;
    struct wire_request fields;
    memcpy(&fields, bytes, sizeof fields);
    if (!listener->last_is_unanswered || fields.number != last->number ||
        memcmp(fields.answered_challenge, last->challenge, WIRE_CHALLENGE_BYTES) != 0)
        return;
    listener->last_is_unanswered = false;
    listener->peer.result.finished = fields.header.kind == WIRE_ORDER_HALT ||
                                     last->header.kind == WIRE_CAUSE_DONE ||
                                     last->header.kind == WIRE_CAUSE_FAULT;
    if ((fields.header.flags & WIRE_HAS_SUBPATHS) &&
        !message_read_subpaths(&listener->subpaths, board, bytes + sizeof fields,
                               size - sizeof fields - tag_bytes(board)))
        listener->subpaths.count = 0;
}

static void hear(struct listener *listener, enum party sender, uint8_t byte)
{
    const struct peer_config *config = &listener->config;
    bool from_device = sender == PARTY_DEVICE;
    struct inbox *inbox = from_device ? &listener->reports : &listener->requests;
    size_t size = collect(inbox, config->board, sender, byte);
    if (!size)
        return;
    if (config->message)
        config->message(config->context, from_device, inbox->bytes, size);
    (from_device ? take_report : take_request)(listener, inbox->bytes, size);
}

static void receive(struct peer *peer, uint8_t byte)
{
    peer->result.bytes_received++;
    hear((struct listener *)peer, PARTY_DEVICE, byte);
}

void listener_overhear(struct peer *listener, const uint8_t *bytes, size_t size)
{
    listener->result.bytes_sent += size;
    for (size_t i = 0; i < size; i++)
        hear((struct listener *)listener, PARTY_VERIFIER, bytes[i]);
}

/* A message that broke off will not be finished. */
static void quiet(struct peer *peer)
{
    ((struct listener *)peer)->reports.received = 0;
}

static void map_state(struct peer *peer, struct state_map *map)
{
    state_map_add(map, peer, sizeof(struct listener));
}

static void destroy(struct peer *peer)
{
    free(peer);
}

struct peer *listener_create(const struct peer_config *config)
{
    struct listener *listener = memory_new(1, sizeof *listener);
    listener->peer = (struct peer){
        .receive = receive,
        .quiet = quiet,
        .map_state = map_state,
        .destroy = destroy,
    };
    listener->config = *config;
    return &listener->peer;
}

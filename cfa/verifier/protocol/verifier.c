#include "cfa/verifier/protocol/verifier.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/verifier/protocol/ledger.h"
#include "cfa/verifier/protocol/program.h"
#include "emu/core/random.h"

enum { HEADER_BYTES = sizeof(struct wire_header) };

struct verifier {
    struct peer peer;
    struct ledger ledger;
    struct wire_settings settings;
    uint64_t random;
    struct request_message answer; /* to ledger.last, kept in case it is lost */
    bool owes_halt;                /* once the device has finished a report with a bad header */

    size_t received;
    size_t report_size; /* 0 while hunting for a header */
    uint8_t report[MESSAGE_MAX_REPORT_BYTES];
};

static void show_message(struct verifier *verifier, bool from_device, const uint8_t *bytes,
                         size_t size)
{
    const struct peer_config *config = &verifier->ledger.config;
    if (config->message)
        config->message(config->context, from_device, bytes, size);
}

static void send_request(struct verifier *verifier, const struct request_message *request)
{
    const struct peer_config *config = &verifier->ledger.config;
    show_message(verifier, false, request->bytes, request->size);
    verifier->peer.result.bytes_sent += request->size;
    config->send(config->context, request->bytes, request->size);
}

static struct wire_request start_request(const struct verifier *verifier, enum wire_order order,
                                         uint32_t number, const uint8_t *answered_challenge)
{
    struct wire_request fields = {
        .header.kind = (uint8_t)order,
        .number = number,
        .settings = verifier->settings,
    };
    memcpy(fields.answered_challenge, answered_challenge, WIRE_CHALLENGE_BYTES);
    return fields;
}

static void order_resume(struct verifier *verifier)
{
    static const struct subpaths none;
    struct ledger *ledger = &verifier->ledger;
    struct wire_request fields =
        start_request(verifier, WIRE_ORDER_RESUME, ledger->last.number, ledger->last.challenge);
    for (size_t i = 0; i < WIRE_CHALLENGE_BYTES; i++)
        fields.challenge[i] = (uint8_t)random_next(&verifier->random);

    /* After a reset too, since the write that caused it may have landed in BlockMem. */
    const struct subpaths *subpaths = NULL;
    if (ledger->last.header.kind == WIRE_CAUSE_BOOT)
        subpaths = ledger->config.subpaths ? ledger->config.subpaths : &none;

    message_write_request(&verifier->answer, ledger->config.board, fields, subpaths);
    ledger_take_request(ledger, verifier->answer.bytes, verifier->answer.size);
    send_request(verifier, &verifier->answer);
}

static void order_halt(struct verifier *verifier, uint32_t number, const uint8_t *challenge)
{
    struct request_message request;
    message_write_request(&request, verifier->ledger.config.board,
                          start_request(verifier, WIRE_ORDER_HALT, number, challenge), NULL);
    send_request(verifier, &request);
}

/* With no authentic report to go by: the device is at the next report, or missed our answer. */
static void order_halt_blindly(struct verifier *verifier)
{
    const struct ledger *ledger = &verifier->ledger;
    if (!ledger->last_is_unanswered)
        order_halt(verifier, ledger->number, ledger->challenge);
    if (ledger->number > 0)
        order_halt(verifier, ledger->last.number, ledger->last.challenge);
}

static void answer_report(struct verifier *verifier, size_t size)
{
    struct wire_report fields;
    memcpy(&fields, verifier->report, sizeof fields);
    show_message(verifier, true, verifier->report, size);
    verifier->owes_halt = false;

    switch (ledger_take_report(&verifier->ledger, verifier->report, size)) {
    case LEDGER_NEW: order_resume(verifier); break;
    case LEDGER_RESENT: send_request(verifier, &verifier->answer); break;
    case LEDGER_REJECTED: order_halt(verifier, fields.number, fields.challenge); break;
    case LEDGER_FORGED: order_halt_blindly(verifier); break;
    }
}

static void drop_bytes(struct verifier *verifier, size_t count)
{
    verifier->received -= count;
    verifier->report_size = 0;
    memmove(verifier->report, verifier->report + count, verifier->received);
}

static void hunt_for_header(struct verifier *verifier)
{
    switch (message_read_header(verifier->ledger.config.board, PARTY_DEVICE, verifier->report,
                                &verifier->report_size)) {
    case HEADER_VALID: break;
    case HEADER_NONE: drop_bytes(verifier, 1); break;
    case HEADER_DAMAGED:
        show_message(verifier, true, verifier->report, HEADER_BYTES);
        ledger_reject_header(&verifier->ledger);
        verifier->owes_halt = true;
        drop_bytes(verifier, 1);
        break;
    }
}

/* If the report broke off and another began inside it, where that one starts; otherwise 0. */
static size_t find_restart(const struct verifier *verifier)
{
    enum board_id board = verifier->ledger.config.board;
    size_t size;
    for (size_t offset = 1; offset + HEADER_BYTES <= verifier->report_size; offset++)
        if (message_read_header(board, PARTY_DEVICE, verifier->report + offset, &size) ==
            HEADER_VALID)
            return tag_check(board, PARTY_DEVICE, verifier->report, verifier->report_size) ? 0
                                                                                           : offset;
    return 0;
}

static void receive(struct peer *peer, uint8_t byte)
{
    struct verifier *verifier = (struct verifier *)peer;
    peer->result.bytes_received++;
    verifier->report[verifier->received++] = byte;

    while (verifier->received >= MAX(verifier->report_size, HEADER_BYTES)) {
        if (verifier->report_size == 0) {
            hunt_for_header(verifier);
            continue;
        }
        size_t restart = find_restart(verifier);
        if (restart == 0)
            answer_report(verifier, verifier->report_size);
        drop_bytes(verifier, restart ? restart : verifier->report_size);
    }
}

static void quiet(struct peer *peer)
{
    struct verifier *verifier = (struct verifier *)peer;
    drop_bytes(verifier, verifier->received);
    if (verifier->owes_halt)
        order_halt_blindly(verifier);
    verifier->owes_halt = false;
}

static void map_state(struct peer *peer, struct state_map *map)
{
    state_map_add(map, peer, sizeof(struct verifier));
}

static void destroy(struct peer *peer)
{
    free(peer);
}

static bool check_config(const struct peer_config *config, struct error *error)
{
    uint32_t largest =
        config->board == BOARD_ACFA ? WIRE_MAX_SLICE_BYTES_ACFA : WIRE_MAX_SLICE_BYTES;
    if (config->slice_bytes == 0 || config->slice_bytes > largest ||
        config->slice_bytes % WIRE_ENTRY_BYTES != 0)
        return error_set(error,
                         "the trusted firmware of %s cannot send slices of %u bytes: use a "
                         "multiple of %d, up to %u",
                         board_name(config->board), config->slice_bytes, WIRE_ENTRY_BYTES, largest);

    uint32_t longest = config->board == BOARD_ACFA ? WIRE_MAX_DEADLINE_ACFA : UINT32_MAX;
    if (config->deadline_cycles != 0 &&
        (config->deadline_cycles < WIRE_MIN_DEADLINE || config->deadline_cycles > longest))
        return error_set(error, "the deadline on %s must be from %d to %u cycles",
                         board_name(config->board), WIRE_MIN_DEADLINE, longest);

    size_t room = message_max_subpath_bytes(config->board);
    if (config->subpaths && subpaths_bytes(config->subpaths) > room)
        return error_set(error, "the sub-paths take %u bytes, but a request has room for %zu",
                         subpaths_bytes(config->subpaths), room);
    return true;
}

struct peer *verifier_create(const struct peer_config *config, struct error *error)
{
    struct wire_settings settings = {
        .slice_bytes = config->slice_bytes,
        .deadline_cycles = (uint32_t)config->deadline_cycles,
    };
    if (!check_config(config, error) ||
        !program_find_region(config->image, config->board, &settings, error))
        return NULL;

    struct verifier *verifier = memory_new(1, sizeof *verifier);
    verifier->peer = (struct peer){
        .receive = receive,
        .quiet = quiet,
        .map_state = map_state,
        .destroy = destroy,
    };
    verifier->settings = settings;
    verifier->random = config->seed;
    ledger_init(&verifier->ledger, config, &verifier->peer.result);
    return &verifier->peer;
}

#include "cfa/verifier/prototype/prototype.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emu/core/bytes.h"
#include "emu/core/random.h"
#include "speccfa/software_log.h"

#define COMMAND_START "COMDaaaa"
#define COMMAND_CONTINUE "COMDCCCC"
#define COMMAND_HEAL "COMDhhhh"
#define MARK_READY "aaaa"
#define MARK_REPORT "REPO"

/* A report: mark, signature, kind, hash of flash, count, entries, and a time in milliseconds. */
enum {
    MARK_BYTES = 4,
    CHALLENGE_BYTES = 64,
    SIGNATURE_BYTES = 64,
    KIND_AT = MARK_BYTES + SIGNATURE_BYTES,
    COUNT_AT = KIND_AT + 2 + 32,
    ENTRIES_AT = COUNT_AT + 2,
    TIMING_BYTES = 4,
    MAX_ENTRIES = SOFTWARE_LOG_MAX_SLICE_BYTES / 4,
    KIND_PARTIAL = 'P',
    KIND_FINAL = 'F',
};

struct prototype_verifier {
    struct peer peer;
    struct peer_config config;
    struct {
        bool device_is_ready;
        uint32_t reports;
        uint64_t random;
        size_t size;
        uint8_t bytes[ENTRIES_AT + 4 * MAX_ENTRIES + TIMING_BYTES];
    } state;
    uint32_t entries[MAX_ENTRIES];
};

static void send(struct prototype_verifier *verifier, const void *bytes, size_t size)
{
    verifier->peer.result.bytes_sent += size;
    verifier->config.send(verifier->config.context, bytes, size);
}

static void send_command(struct prototype_verifier *verifier, const char *command)
{
    send(verifier, command, strlen(command));
}

/* The signature is left as zeroes: the device checks it, and then ignores the outcome. */
static void send_challenge(struct prototype_verifier *verifier)
{
    uint8_t bytes[CHALLENGE_BYTES + SIGNATURE_BYTES] = {0};
    for (size_t i = 0; i < CHALLENGE_BYTES; i++)
        bytes[i] = (uint8_t)random_next(&verifier->state.random);
    send(verifier, bytes, sizeof bytes);
}

static void reject(struct prototype_verifier *verifier)
{
    verifier->peer.result.verdict = VERDICT_REJECTED;
    verifier->peer.result.finished = true;
    send_command(verifier, COMMAND_HEAL);
}

static bool check_framing(struct prototype_verifier *verifier, unsigned kind, size_t count)
{
    if ((kind == KIND_PARTIAL || kind == KIND_FINAL) && count <= MAX_ENTRIES)
        return true;
    struct rejection *rejection = &verifier->peer.result.rejection;
    rejection->check = "framing";
    snprintf(rejection->reason, sizeof rejection->reason,
             "report %u has kind %04x and %zu entries; the prototype sends P or F, and at most %d",
             verifier->state.reports, kind, count, MAX_ENTRIES);
    return false;
}

static void take_report(struct prototype_verifier *verifier, unsigned kind, size_t count)
{
    struct peer_result *result = &verifier->peer.result;
    for (size_t i = 0; i < count; i++)
        verifier->entries[i] = load_le32(&verifier->state.bytes[ENTRIES_AT + 4 * i]);
    struct report report = {
        .number = verifier->state.reports++,
        .cause = kind == KIND_FINAL ? REPORT_DONE : REPORT_FULL,
        .entries = verifier->entries,
        .count = count,
        .subpaths = verifier->config.subpaths,
    };
    verifier->state.size = 0;

    if (!verifier->config.report(verifier->config.context, &report, &result->rejection)) {
        reject(verifier);
    } else if (kind == KIND_FINAL) {
        result->verdict = VERDICT_ACCEPTED;
        result->finished = true;
    } else {
        send_command(verifier, COMMAND_CONTINUE);
        send_challenge(verifier);
    }
}

/* Keeps the last bytes until they are the mark that is due. */
static void look_for_mark(struct prototype_verifier *verifier)
{
    uint8_t *bytes = verifier->state.bytes;
    if (memcmp(bytes, verifier->state.device_is_ready ? MARK_REPORT : MARK_READY, MARK_BYTES) !=
        0) {
        memmove(bytes, bytes + 1, --verifier->state.size);
    } else if (!verifier->state.device_is_ready) {
        verifier->state.device_is_ready = true;
        verifier->state.size = 0;
        send_challenge(verifier);
    }
}

static void receive(struct peer *peer, uint8_t byte)
{
    struct prototype_verifier *verifier = (struct prototype_verifier *)peer;
    peer->result.bytes_received++;
    if (peer->result.finished)
        return;
    verifier->state.bytes[verifier->state.size++] = byte;
    if (verifier->state.size == MARK_BYTES)
        look_for_mark(verifier);
    if (verifier->state.size < ENTRIES_AT)
        return;

    unsigned kind = load_le16(&verifier->state.bytes[KIND_AT]);
    size_t count = load_le16(&verifier->state.bytes[COUNT_AT]);
    if (!check_framing(verifier, kind, count))
        reject(verifier);
    else if (verifier->state.size == ENTRIES_AT + 4 * count + TIMING_BYTES)
        take_report(verifier, kind, count);
}

/* The device hears nothing while it boots, and does not say when it has. */
static void quiet(struct peer *peer)
{
    struct prototype_verifier *verifier = (struct prototype_verifier *)peer;
    if (!verifier->state.device_is_ready)
        send_command(verifier, COMMAND_START);
}

static void map_state(struct peer *peer, struct state_map *map)
{
    struct prototype_verifier *verifier = (struct prototype_verifier *)peer;
    state_map_add(map, &peer->result, sizeof peer->result);
    state_map_add(map, &verifier->state, sizeof verifier->state);
}

static void destroy(struct peer *peer)
{
    free(peer);
}

struct peer *prototype_verifier_create(const struct peer_config *config, struct error *error)
{
    if (config->board != BOARD_STM32L552) {
        error_format(error, "the prototype's protocol exists only on the stm32l552 board");
        return NULL;
    }
    struct prototype_verifier *verifier = memory_new(1, sizeof *verifier);
    verifier->peer = (struct peer){
        .receive = receive, .quiet = quiet, .map_state = map_state, .destroy = destroy};
    verifier->config = *config;
    verifier->state.random = config->seed;
    return &verifier->peer;
}

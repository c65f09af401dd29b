/* The verifier's checks on a saved exchange. */
#include <stdlib.h>

#include "cfa/verifier/protocol/ledger.h"
#include "cfa/verifier/protocol/verifier.h"

/* Returns the size of the message at `bytes`, or 0 if there is no whole one. */
static size_t take_message(struct ledger *ledger, const uint8_t *bytes, size_t available)
{
    if (available < sizeof(struct wire_header))
        return 0;

    enum board_id board = ledger->config.board;
    size_t size = 0;
    bool is_report = message_read_header(board, PARTY_DEVICE, bytes, &size) == HEADER_VALID;
    if (!is_report && message_read_header(board, PARTY_VERIFIER, bytes, &size) != HEADER_VALID) {
        ledger_reject_header(ledger);
        return 0;
    }
    if (size > available)
        return 0;

    if (is_report) {
        ledger->result->bytes_received += size;
        ledger_take_report(ledger, bytes, size);
    } else if (tag_check(board, PARTY_VERIFIER, bytes, size)) {
        ledger->result->bytes_sent += size;
        ledger_take_request(ledger, bytes, size);
    } else {
        ledger_reject(ledger, "authentication",
                      "the request before report %u is not the verifier's", ledger->number);
    }
    return size;
}

static bool starts_with_report(enum board_id board, const uint8_t *bytes, size_t size,
                               enum header_kind at_least)
{
    size_t report_size;
    return size >= sizeof(struct wire_header) &&
           message_read_header(board, PARTY_DEVICE, bytes, &report_size) >= at_least;
}

enum board_id verifier_evidence_board(const uint8_t *bytes, size_t size)
{
    for (enum header_kind kind = HEADER_VALID; kind > HEADER_NONE; kind--)
        for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++)
            if (starts_with_report(board, bytes, size, kind))
                return board;
    return BOARD_UNKNOWN;
}

bool verifier_check_evidence(const struct peer_config *config, const uint8_t *bytes, size_t size,
                             struct peer_result *result, struct error *error)
{
    enum board_id other = config->board == BOARD_ACFA ? BOARD_STM32L552 : BOARD_ACFA;
    if (starts_with_report(other, bytes, size, HEADER_VALID))
        return error_set(error, "the evidence is from %s, but the firmware is for %s",
                         board_name(other), board_name(config->board));
    if (!starts_with_report(config->board, bytes, size, HEADER_DAMAGED))
        return error_set(error, "this is not evidence: it does not start with a report");

    *result = (struct peer_result){0};
    struct ledger *ledger = memory_new(1, sizeof *ledger);
    ledger_init(ledger, config, result);
    for (size_t offset = 0, taken = 1; taken && result->verdict != VERDICT_REJECTED;
         offset += taken)
        taken = take_message(ledger, bytes + offset, size - offset);
    free(ledger);
    return true;
}

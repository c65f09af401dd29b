/* What the two sides have said so far, and the checks of each report against it. The live
 * verifier and the check of saved evidence both pass every message through here. Plain data. */
#pragma once

#include "cfa/verifier/peer.h"
#include "cfa/verifier/protocol/message.h"

enum { LEDGER_REMEMBERED_REPORTS = 64 };

struct ledger {
    struct peer_config config;
    struct peer_result *result;
    uint8_t program_digest[WIRE_DIGEST_BYTES];

    /* What the next report must say. */
    uint32_t number;
    struct wire_settings settings;
    uint8_t challenge[WIRE_CHALLENGE_BYTES];
    uint8_t subpaths_digest[WIRE_DIGEST_BYTES];
    struct subpaths subpaths;

    /* The report before it. */
    struct wire_report last;
    uint8_t last_entries_digest[WIRE_DIGEST_BYTES];
    bool last_is_unanswered;

    /* A ring of the latest arrivals, which tells a replay from a late one. */
    uint64_t arrival_count;
    struct {
        uint32_t number;
        uint32_t attempt;
    } arrivals[LEDGER_REMEMBERED_REPORTS];

    uint32_t entries[WIRE_MAX_SLICE_BYTES / WIRE_ENTRY_BYTES];
};

enum ledger_outcome {
    LEDGER_NEW,      /* now ledger.last */
    LEDGER_RESENT,   /* the answer to ledger.last was lost */
    LEDGER_REJECTED, /* authentic, but it or an earlier report failed a check */
    LEDGER_FORGED,
};

void ledger_init(struct ledger *ledger, const struct peer_config *config,
                 struct peer_result *result);

/* Messages are whole, and their headers valid. */
enum ledger_outcome ledger_take_report(struct ledger *ledger, const uint8_t *bytes, size_t size);
/* An authentic request; the first that resumes the device after ledger.last takes effect. */
void ledger_take_request(struct ledger *ledger, const uint8_t *bytes, size_t size);

/* The first rejection stands. */
void ledger_reject(struct ledger *ledger, const char *check, const char *format, ...)
    PRINTF_LIKE(3, 4);
void ledger_reject_header(struct ledger *ledger);

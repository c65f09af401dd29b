#include "cfa/verifier/protocol/ledger.h"

#include <openssl/sha.h>
#include <stdarg.h>
#include <string.h>

#include "cfa/verifier/protocol/program.h"
#include "firmware/secure/fault_code.h"

#define SAME(one, other) (memcmp(&(one), &(other), sizeof(one)) == 0)

/* For `return refuse(...)`: it is false. */
#define refuse(...) (ledger_reject(__VA_ARGS__), false)

/* An authentic report, taken apart. */
struct arrival {
    struct wire_report fields;
    const uint8_t *log;
    size_t log_bytes;
    uint8_t log_digest[WIRE_DIGEST_BYTES];
};

void ledger_init(struct ledger *ledger, const struct peer_config *config,
                 struct peer_result *result)
{
    memset(ledger, 0, sizeof *ledger);
    ledger->config = *config;
    ledger->result = result;
    program_digest(config->image, config->board, ledger->program_digest);
}

void ledger_reject(struct ledger *ledger, const char *check, const char *format, ...)
{
    struct peer_result *result = ledger->result;
    if (result->verdict == VERDICT_REJECTED)
        return;
    result->verdict = VERDICT_REJECTED;
    result->finished = true;
    result->rejection.check = check;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result->rejection.reason, sizeof result->rejection.reason, format, arguments);
    va_end(arguments);
}

void ledger_reject_header(struct ledger *ledger)
{
    ledger_reject(ledger, "framing",
                  "where report %u was due, a header is damaged or is not of version %d for %s",
                  ledger->number, WIRE_VERSION, board_name(ledger->config.board));
}

static void remember_arrival(struct ledger *ledger, const struct wire_report *fields)
{
    size_t slot = ledger->arrival_count++ % LEDGER_REMEMBERED_REPORTS;
    ledger->arrivals[slot].number = fields->number;
    ledger->arrivals[slot].attempt = fields->attempt;
}

/* A report that is older than the whole ring counts as seen. */
static bool was_seen(const struct ledger *ledger, const struct wire_report *fields)
{
    bool is_older = true;
    for (size_t i = 0; i < MIN(ledger->arrival_count, LEDGER_REMEMBERED_REPORTS); i++) {
        if (ledger->arrivals[i].number == fields->number &&
            ledger->arrivals[i].attempt == fields->attempt)
            return true;
        is_older &= fields->number < ledger->arrivals[i].number;
    }
    return is_older;
}

static bool check_challenge(struct ledger *ledger, const struct wire_report *fields,
                            const uint8_t *challenge)
{
    if (memcmp(fields->challenge, challenge, WIRE_CHALLENGE_BYTES) != 0)
        return refuse(ledger, "replay", "report %u answers a challenge from another run",
                      fields->number);
    return true;
}

/* Only the device can raise `attempt`, which is what sets its resend apart from a replay. */
static bool check_resend(struct ledger *ledger, const struct arrival *arrival)
{
    const struct wire_report *fields = &arrival->fields;
    if (was_seen(ledger, fields))
        return refuse(ledger, "replay", "report %u was received before; report %u is due",
                      fields->number, ledger->number);
    if (fields->number != ledger->last.number || fields->attempt < ledger->last.attempt)
        return refuse(ledger, "order",
                      "attempt %u of report %u arrived after attempt %u of report %u",
                      fields->attempt, fields->number, ledger->last.attempt, ledger->last.number);
    if (!check_challenge(ledger, fields, ledger->last.challenge))
        return false;

    ledger->last.attempt = fields->attempt;
    if (!SAME(*fields, ledger->last) || !SAME(arrival->log_digest, ledger->last_entries_digest))
        return refuse(ledger, "resend", "report %u changed between two attempts%s", fields->number,
                      fields->header.kind == WIRE_CAUSE_BOOT ? ": the device was reset" : "");
    return true;
}

static bool check_turn(struct ledger *ledger, const struct wire_report *fields)
{
    if (ledger->result->finished)
        return refuse(ledger, "order", "report %u follows the last report", fields->number);
    if (fields->number != ledger->number)
        return refuse(ledger, "order", "report %u arrived before report %u", fields->number,
                      ledger->number);
    if (ledger->last_is_unanswered)
        return refuse(ledger, "order", "report %u arrived before report %u was answered",
                      fields->number, ledger->last.number);
    return check_challenge(ledger, fields, ledger->challenge);
}

static bool is_boot_without_region(const struct wire_report *fields)
{
    return fields->header.kind == WIRE_CAUSE_BOOT && fields->settings.region_start == 0 &&
           fields->settings.region_end == 0;
}

static bool check_contents(struct ledger *ledger, const struct arrival *arrival)
{
    const struct wire_report *fields = &arrival->fields;
    if (fields->header.kind > WIRE_CAUSE_FAULT || arrival->log_bytes % WIRE_ENTRY_BYTES != 0 ||
        (fields->number == 0 && fields->header.kind != WIRE_CAUSE_BOOT))
        return refuse(ledger, "framing", "report %u cannot have cause %u and %zu bytes of log",
                      fields->number, fields->header.kind, arrival->log_bytes);

    struct wire_settings ordered = ledger->settings;
    if (is_boot_without_region(fields))
        ordered.region_start = ordered.region_end = 0;
    const struct wire_settings *used = &fields->settings;
    if (!SAME(*used, ordered))
        return refuse(ledger, "settings",
                      "report %u is for region %x-%x, slices of %u bytes and deadline %u, "
                      "but the order was %x-%x, %u and %u",
                      fields->number, used->region_start, used->region_end, used->slice_bytes,
                      used->deadline_cycles, ordered.region_start, ordered.region_end,
                      ordered.slice_bytes, ordered.deadline_cycles);
    if (!SAME(fields->subpaths_digest, ledger->subpaths_digest))
        return refuse(ledger, "sub-paths", "report %u was logged with other sub-paths than ordered",
                      fields->number);
    return true;
}

static void check_program(struct ledger *ledger, const struct wire_report *fields)
{
    /* The Secure world hashes the region, so before it has one there is nothing to compare. */
    if (ledger->config.board == BOARD_STM32L552 && is_boot_without_region(fields))
        return;
    if (!SAME(fields->program_digest, ledger->program_digest))
        ledger_reject(ledger, "program-memory",
                      "in report %u the device's program memory differs from the image",
                      fields->number);
}

static void pass_on_entries(struct ledger *ledger, const struct arrival *arrival)
{
    const struct peer_config *config = &ledger->config;
    struct report report = {
        .number = arrival->fields.number,
        .cause = message_cause(arrival->fields.header.kind),
        .entries = ledger->entries,
        .count = arrival->log_bytes / WIRE_ENTRY_BYTES,
        .subpaths = &ledger->subpaths,
        .slice_bytes = arrival->fields.settings.slice_bytes,
    };
    for (size_t i = 0; i < report.count; i++)
        ledger->entries[i] = message_load_entry(config->board, arrival->log + i * WIRE_ENTRY_BYTES);

    struct rejection rejection = {.check = "report"};
    if (config->report && !config->report(config->context, &report, &rejection))
        ledger_reject(ledger, rejection.check, "%s", rejection.reason);
}

static void reject_fault(struct ledger *ledger, const struct wire_fault *fault)
{
    if (ledger->config.board == BOARD_ACFA)
        ledger_reject(
            ledger, "fault",
            "the TCB stopped the application: its stack pointer, %04x, is outside its RAM",
            fault->address);
    else
        ledger_reject(
            ledger, "fault",
            "the Secure world stopped the application: %s (instruction %08x, address %08x)",
            fault_code_describe(fault->code), fault->instruction, fault->address);
}

static void enter_report(struct ledger *ledger, const struct arrival *arrival)
{
    const struct wire_report *fields = &arrival->fields;
    struct peer_result *result = ledger->result;
    ledger->number++;
    ledger->last = *fields;
    ledger->last_is_unanswered = true;
    memcpy(ledger->last_entries_digest, arrival->log_digest, WIRE_DIGEST_BYTES);
    if (fields->header.flags & WIRE_HAS_OUTPUT) {
        result->has_output = true;
        result->output = fields->output;
    }

    /* The log is evidence of how the program came to be changed, so it is passed on even then. */
    check_program(ledger, fields);
    pass_on_entries(ledger, arrival);

    if (fields->header.kind == WIRE_CAUSE_FAULT)
        reject_fault(ledger, &fields->fault);
    if (fields->header.kind == WIRE_CAUSE_DONE && result->verdict == VERDICT_NONE) {
        result->verdict = VERDICT_ACCEPTED;
        result->finished = true;
    }
}

enum ledger_outcome ledger_take_report(struct ledger *ledger, const uint8_t *bytes, size_t size)
{
    enum board_id board = ledger->config.board;
    if (!tag_check(board, PARTY_DEVICE, bytes, size)) {
        ledger_reject(ledger, "authentication", "where report %u was due, one has a wrong %s",
                      ledger->number, board == BOARD_ACFA ? "HMAC" : "signature");
        return LEDGER_FORGED;
    }
    if (ledger->result->verdict == VERDICT_REJECTED)
        return LEDGER_REJECTED;

    struct arrival arrival = {
        .log = bytes + sizeof arrival.fields,
        .log_bytes = size - sizeof arrival.fields - tag_bytes(board),
    };
    memcpy(&arrival.fields, bytes, sizeof arrival.fields);
    SHA256(arrival.log, arrival.log_bytes, arrival.log_digest);

    bool is_old = arrival.fields.number < ledger->number;
    if (is_old)
        check_resend(ledger, &arrival);
    else if (check_turn(ledger, &arrival.fields) && check_contents(ledger, &arrival))
        enter_report(ledger, &arrival);
    remember_arrival(ledger, &arrival.fields);

    if (ledger->result->verdict == VERDICT_REJECTED)
        return LEDGER_REJECTED;
    return is_old ? LEDGER_RESENT : LEDGER_NEW;
}

void ledger_take_request(struct ledger *ledger, const uint8_t *bytes, size_t size)
{
    struct wire_request fields;
    memcpy(&fields, bytes, sizeof fields);
    if (!ledger->last_is_unanswered || fields.header.kind != WIRE_ORDER_RESUME ||
        fields.number != ledger->last.number ||
        !SAME(fields.answered_challenge, ledger->last.challenge))
        return;

    ledger->last_is_unanswered = false;
    ledger->settings = fields.settings;
    memcpy(ledger->challenge, fields.challenge, WIRE_CHALLENGE_BYTES);
    if (!(fields.header.flags & WIRE_HAS_SUBPATHS))
        return;

    enum board_id board = ledger->config.board;
    const uint8_t *list = bytes + sizeof fields;
    size_t list_bytes = size - sizeof fields - tag_bytes(board);
    SHA256(list, list_bytes, ledger->subpaths_digest);
    if (!message_read_subpaths(&ledger->subpaths, board, list, list_bytes))
        ledger_reject(ledger, "sub-paths", "the answer to report %u has malformed sub-paths",
                      fields.number);
}

#include "firmware/tcb/exchange.h"

#include "firmware/crypto/hmac.h"
#include "firmware/protocol/demo_keys.h"
#include "firmware/runtime/acfa/string.h"
#include "firmware/tcb/hardware.h"
#include "firmware/tcb/link.h"

enum { EMPTY_REQUEST_BYTES = sizeof(struct wire_request) + WIRE_HMAC_BYTES };

__attribute__((section(".key"))) const volatile uint8_t device_key[WIRE_HMAC_BYTES] = DEMO_HMAC_KEY;

static struct wire_report report;
static struct answer answer;

static void compute_tag(const void *fields, size_t field_bytes, const void *rest, size_t rest_bytes,
                        uint8_t tag[WIRE_HMAC_BYTES])
{
    /* Through a register, for erratum E6. The tag's place holds the key meanwhile. */
    for (size_t i = 0; i < WIRE_HMAC_BYTES; i++) {
        uint8_t byte = device_key[i];
        __asm__("" : "+r"(byte));
        tag[i] = byte;
    }
    struct hmac hmac;
    hmac_init(&hmac, tag, WIRE_HMAC_BYTES);
    hmac_update(&hmac, fields, field_bytes);
    hmac_update(&hmac, rest, rest_bytes);
    hmac_final(&hmac, tag);
}

static void fill_report(const struct session *session, const struct slice *slice)
{
    memset(&report, 0, sizeof report);
    wire_header_init(&report.header, WIRE_REPORT_MAGIC, WIRE_BOARD_ACFA,
                     sizeof report + slice->log_bytes + WIRE_HMAC_BYTES);
    report.header.kind = (uint8_t)slice->cause;
    report.number = session->number;
    report.fault = slice->fault;
    report.settings = session->settings;
    report.settings.region_start = ER_MIN;
    report.settings.region_end = ER_MAX;
    memcpy(report.challenge, session->challenge, WIRE_CHALLENGE_BYTES);
    memcpy(report.subpaths_digest, session->subpaths_digest, WIRE_DIGEST_BYTES);
    sha256((const void *)PROGRAM_START, PROGRAM_BYTES, report.program_digest);
}

static void send_report(const struct slice *slice)
{
    uint8_t tag[WIRE_HMAC_BYTES];
    compute_tag(&report, sizeof report, slice->log, slice->log_bytes, tag);
    link_send(&report, sizeof report);
    link_send(slice->log, slice->log_bytes);
    link_send(tag, sizeof tag);
}

/* Slides along the incoming bytes until they are a request's header. */
static bool receive_header(struct wire_header *header)
{
    uint8_t *window = (uint8_t *)header;
    if (!link_receive(window, sizeof *header))
        return false;
    while (memcmp(header->magic, WIRE_REQUEST_MAGIC, WIRE_MAGIC_BYTES) != 0 ||
           !wire_header_fits(header, WIRE_BOARD_ACFA, EMPTY_REQUEST_BYTES, sizeof answer)) {
        memmove(window, window + 1, sizeof *header - 1);
        if (!link_receive(window + sizeof *header - 1, 1))
            return false;
    }
    return true;
}

size_t answer_subpath_bytes(const struct answer *received)
{
    return received->fields.header.size - EMPTY_REQUEST_BYTES;
}

static bool answer_is_fresh(void)
{
    return answer.fields.number == report.number &&
           memcmp(answer.fields.answered_challenge, report.challenge, WIRE_CHALLENGE_BYTES) == 0;
}

static bool answer_is_authentic(void)
{
    size_t subpath_bytes = answer_subpath_bytes(&answer);
    uint8_t tag[WIRE_HMAC_BYTES];
    compute_tag(&answer.fields, sizeof answer.fields, answer.subpaths_and_tag, subpath_bytes, tag);
    return hmac_equal(tag, answer.subpaths_and_tag + subpath_bytes);
}

static bool receive_answer(void)
{
    struct wire_header *header = &answer.fields.header;
    uint8_t *rest = (uint8_t *)&answer + sizeof *header;
    while (receive_header(header) && link_receive(rest, header->size - sizeof *header))
        if (answer_is_fresh() && answer_is_authentic())
            return true;
    return false;
}

const struct answer *exchange_slice(struct session *session, const struct slice *slice)
{
    fill_report(session, slice);
    do {
        report.attempt = session->attempt++;
        session_store(session);
        send_report(slice);
    } while (!receive_answer());
    return &answer;
}

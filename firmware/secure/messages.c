#include "firmware/secure/messages.h"

#include "firmware/crypto/ecdsa.h"
#include "firmware/crypto/sha256.h"
#include "firmware/secure/clock.h"
#include "firmware/secure/keys.h"
#include "firmware/secure/partition.h"
#include "firmware/secure/serial.h"

enum {
    PATIENCE_CYCLES = CLOCK_HZ / 2,
    BYTE_CYCLES = CLOCK_HZ / WIRE_BAUD * 10,
    LEAST_REQUEST_BYTES = sizeof(struct wire_request) + WIRE_SIGNATURE_BYTES,
    SUBPATH_HEAD_BYTES = 2, /* its length, then its ID */
};

void report_send(struct wire_report *report, const struct software_log *log)
{
    size_t entry_bytes = log->count * WIRE_ENTRY_BYTES;
    wire_header_init(&report->header, WIRE_REPORT_MAGIC, WIRE_BOARD_STM32L552,
                     (uint16_t)(sizeof *report + entry_bytes + WIRE_SIGNATURE_BYTES));

    struct sha256 hash;
    uint8_t digest[SHA256_DIGEST_BYTES];
    uint8_t signature[WIRE_SIGNATURE_BYTES];
    sha256_init(&hash);
    sha256_update(&hash, report, sizeof *report);
    sha256_update(&hash, log->entries, entry_bytes);
    sha256_final(&hash, digest);
    ecdsa_sign(&generator_table, device_private_key, digest, signature);

    serial_send(report, sizeof *report);
    serial_send(log->entries, entry_bytes);
    serial_send(signature, sizeof signature);
}

static bool receive_header(struct wire_header *header)
{
    const uint8_t *magic = (const uint8_t *)WIRE_REQUEST_MAGIC;
    do {
        for (unsigned matched = 0; matched < WIRE_MAGIC_BYTES;) {
            uint8_t byte;
            if (!serial_receive(&byte, 1))
                return false;
            matched = byte == magic[matched] ? matched + 1 : byte == magic[0];
        }
        __builtin_memcpy(header->magic, magic, WIRE_MAGIC_BYTES);
        if (!serial_receive((uint8_t *)header + WIRE_MAGIC_BYTES,
                            sizeof *header - WIRE_MAGIC_BYTES))
            return false;
    } while (!wire_header_fits(header, WIRE_BOARD_STM32L552, LEAST_REQUEST_BYTES,
                               sizeof(struct request)));
    return true;
}

size_t request_subpath_bytes(const struct request *request)
{
    return request->fixed.header.size - (size_t)LEAST_REQUEST_BYTES;
}

static bool subpaths_are_sound(const struct request *request)
{
    size_t size = request_subpath_bytes(request);
    size_t at = 0;
    for (unsigned id = 0; at < size; id++) {
        if (id == SOFTWARE_LOG_MAX_SUBPATHS || request->tail[at] == 0 ||
            request->tail[at + 1] != id)
            return false;
        at += SUBPATH_HEAD_BYTES + (size_t)request->tail[at] * WIRE_ENTRY_BYTES;
    }
    return at == size;
}

void request_load_subpaths(const struct request *request, struct software_log *log)
{
    software_log_remove_subpaths(log);
    for (size_t at = 0; at < request_subpath_bytes(request);) {
        uint32_t entries[UINT8_MAX];
        uint32_t length = request->tail[at];
        at += SUBPATH_HEAD_BYTES;
        __builtin_memcpy(entries, &request->tail[at], length * WIRE_ENTRY_BYTES);
        at += length * WIRE_ENTRY_BYTES;
        software_log_add_subpath(log, entries, length);
    }
}

static bool can_be_obeyed(const struct request *request)
{
    const struct wire_settings *settings = &request->fixed.settings;
    if (request->fixed.header.kind == WIRE_ORDER_HALT)
        return true;
    return request->fixed.header.kind == WIRE_ORDER_RESUME &&
           partition_allows_region(settings->region_start, settings->region_end) &&
           software_log_allows_size(settings->slice_bytes) && subpaths_are_sound(request);
}

static bool is_fresh(const struct wire_request *request, const struct wire_report *report)
{
    return request->number == report->number &&
           __builtin_memcmp(request->answered_challenge, report->challenge, WIRE_CHALLENGE_BYTES) ==
               0;
}

static bool is_authentic(const struct request *request)
{
    uint8_t digest[SHA256_DIGEST_BYTES];
    size_t subpath_bytes = request_subpath_bytes(request);
    sha256(request, sizeof request->fixed + subpath_bytes, digest);
    return ecdsa_verify(&generator_table, &verifier_key_table, digest,
                        &request->tail[subpath_bytes]);
}

bool request_receive(struct request *request, const struct wire_report *report)
{
    struct wire_header *header = &request->fixed.header;
    bool has_waited_for_body = false;
    bool accepted = false;
    timer_start(PATIENCE_CYCLES);
    while (!accepted && receive_header(header)) {
        /* A long request outlasts the wait, but a stream of them must not put off the resend. */
        if (!has_waited_for_body)
            timer_start(PATIENCE_CYCLES + header->size * (uint32_t)BYTE_CYCLES);
        has_waited_for_body = true;
        if (!serial_receive((uint8_t *)request + sizeof *header, header->size - sizeof *header))
            break;
        accepted =
            is_fresh(&request->fixed, report) && can_be_obeyed(request) && is_authentic(request);
    }
    timer_stop();
    return accepted;
}

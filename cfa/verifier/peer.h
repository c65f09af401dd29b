/* The verifier's end of the serial link, whichever protocol it speaks. It is driven by the bytes
 * that the device sends, and knows nothing of machines. An implementation embeds struct peer as
 * its first member. */
#pragma once

#include "emu/core/snapshot.h"
#include "emu/image/image.h"
#include "speccfa/subpaths.h"

enum verdict { VERDICT_NONE, VERDICT_ACCEPTED, VERDICT_REJECTED };

static inline const char *verdict_name(enum verdict verdict)
{
    return verdict == VERDICT_NONE ? "none" : verdict == VERDICT_ACCEPTED ? "accepted" : "rejected";
}

/* Why the device sent a slice. */
enum report_cause {
    REPORT_BOOT, /* power-on, or a reset with the log up to it */
    REPORT_FULL,
    REPORT_DONE,
    REPORT_DEADLINE,
    REPORT_FAULT, /* the Secure world stopped the application */
};

struct report {
    uint32_t number;
    enum report_cause cause;
    const uint32_t *entries;
    size_t count;
    const struct subpaths *subpaths; /* those in force while it was logged */
    uint32_t slice_bytes;            /* likewise; 0 if it is not known */
};

struct rejection {
    const char *check; /* what caught it: "authentication", "replay", "shadow-stack", ... */
    char reason[1024];
};

struct peer_config {
    enum board_id board;
    const struct image *image;       /* what the device should hold; outlives the peer */
    const struct subpaths *subpaths; /* to send; outlives the peer */
    uint32_t slice_bytes;
    uint64_t deadline_cycles; /* of application time between reports; 0 for the default */
    uint64_t seed;            /* of the challenges */

    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    /* Each authentic report, once and in order. False rejects it, and the device is told to halt.
     */
    bool (*report)(void *context, const struct report *report, struct rejection *rejection);
    /* Each request and report as it crossed the link, for saving as evidence. May be NULL. */
    void (*message)(void *context, bool from_device, const uint8_t *bytes, size_t size);
};

struct peer_result {
    enum verdict verdict; /* accepted only once the last report is in; a rejection is final */
    struct rejection rejection;
    bool finished; /* it expects nothing more from the device */
    bool has_output;
    uint32_t output; /* from SECURE_record_output_data, where reports carry it */
    uint64_t bytes_sent;
    uint64_t bytes_received;
};

struct peer {
    void (*receive)(struct peer *peer, uint8_t byte);
    /* The link has been quiet for a while (and at power-on): the peer may speak unasked. */
    void (*quiet)(struct peer *peer);
    void (*map_state)(struct peer *peer, struct state_map *map); /* `result` included */
    void (*destroy)(struct peer *peer);
    struct peer_result result;
};

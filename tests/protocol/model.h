/* A verifier, and a model of the device whose reports a test can alter before they are sent. */
#pragma once

#include "cfa/verifier/protocol/message.h"
#include "cfa/verifier/protocol/verifier.h"
#include "tests/support/test.h"

enum { MODEL_ENTRIES = 5, MODEL_FIRST_ENTRY = 0x0e04e000 };

struct frame {
    size_t size;
    uint8_t bytes[512];
};

struct model {
    struct image image;
    struct subpaths subpaths;
    struct peer_config config;
    struct peer *verifier;

    struct wire_report next; /* what the device would say now */
    bool is_deaf;
    bool is_halted;
    unsigned requests;

    unsigned reports;        /* that reached the hook */
    unsigned refused_report; /* counted from 1; 0 for none */
    uint32_t subpaths_in_force;
    ARRAY(uint8_t) evidence;
};

struct model *model_start(enum board_id board, uint64_t seed);
void model_free(struct model *model);

/* The device's next attempt at its current report. */
struct frame model_frame(struct model *model, enum wire_cause cause);
void model_send(struct model *model, const struct frame *frame);
/* Both, giving what was sent. */
struct frame model_report(struct model *model, enum wire_cause cause);

/* Requires that the named check has rejected the run, live and again on the saved evidence, and
 * that the device is halted by its next attempt at the latest. */
void model_require_rejection(struct model *model, const char *check);

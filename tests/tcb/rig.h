/* An acfa board with the bundled TCB, wired to a verifier over a link that a test can meddle with.
 */
#pragma once

#include "cfa/verifier/protocol/message.h"
#include "cfa/verifier/protocol/verifier.h"
#include "emu/boards/machine.h"
#include "tests/support/test.h"

enum { RIG_MAX_REPORTS = 256 };

struct rig {
    /* Set before rig_start(). */
    struct subpaths subpaths;
    uint32_t slice_bytes; /* 0 for 256 */
    uint64_t deadline_cycles;
    unsigned refused_report; /* by number; 0 for none */
    /* May change the request, or drop it by returning false. `index` counts requests from 0. */
    bool (*meddle)(struct rig *rig, unsigned index, struct request_message *request);

    struct image image;
    struct machine *machine;
    struct peer *verifier;

    unsigned requests;
    unsigned reports;
    enum report_cause causes[RIG_MAX_REPORTS];
    ARRAY(uint32_t) reported; /* the entries of every report, end to end */
    ARRAY(uint32_t) probed;   /* and of every slice, as read from the hardware */
    ARRAY(uint8_t) serial;    /* all that the device sent */
    unsigned resets;
    unsigned warnings;
};

/* Builds with `cfasim build ARGUMENTS`, and gives the path of the result. */
const char *rig_build(const char *arguments);

struct rig *rig_new(const char *application);
void rig_start(struct rig *rig);
void rig_free(struct rig *rig);

/* Runs until the CPU is off for good. */
void rig_finish(struct rig *rig);
/* The same, requiring an accepted run with no reset or warning, and reports equal to the slices. */
void rig_finish_accepted(struct rig *rig);
/* Runs until the verifier has that many reports and the application has gone on. */
void rig_run_to_report(struct rig *rig, unsigned reports);

uint32_t rig_address(const struct rig *rig, const char *symbol);
uint16_t rig_word(const struct rig *rig, uint32_t address);

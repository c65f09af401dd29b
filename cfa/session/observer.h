/* Something that watches a session or meddles with it: a log writer, a debugger, an attacker.
 * Any member may be NULL. Watching changes neither cycles nor logs. */
#pragma once

#include "cfa/verifier/peer.h"
#include "emu/boards/machine.h"

struct observer {
    void *context;

    /* Each slice, once: from the probe on acfa, from an authentic report on stm32l552. */
    void (*slice)(void *context, const uint32_t *entries, size_t count);
    /* Each authentic report, after the verifier has judged its path. */
    void (*report)(void *context, const struct report *report, bool accepted);
    /* Each whole request and report, as the verifier sent or received it. */
    void (*message)(void *context, bool from_device, const uint8_t *bytes, size_t size);
    void (*violation)(void *context, const struct violation *violation);
    void (*warning)(void *context, const char *message);
    void (*trigger)(void *context, enum tcb_trigger trigger, uint64_t cycle);

    /* The link. False takes the bytes off it; session_send_to_device() and
     * session_send_to_verifier() put bytes on it, past every observer. */
    bool (*from_device)(void *context, uint8_t byte, uint64_t cycle);
    bool (*from_verifier)(void *context, const uint8_t *bytes, size_t size);
    /* What the line took from session_send_outside_input(). */
    void (*outside_input)(void *context, const uint8_t *bytes, size_t size);

    /* Called between instructions whenever the machine has stopped, so also before the first.
     * Here the machine may be changed. Returns the cycle at which to stop for it next, or NEVER. */
    uint64_t (*act)(void *context);
    /* While any says true, a device that only serial input could wake has not stalled. */
    bool (*may_send)(void *context);

    /* Lists the observer's own changing state, if it is to be rewound with the session. */
    void (*map_state)(void *context, struct state_map *map);

    /* The rest slow the machine down. */

    /* False stops the machine before the instruction: act() is called, and it is asked again.
     * Call session_pause() too, if session_run() should return there. */
    bool (*may_execute)(void *context, uint32_t address);
    /* Once for each instruction, as it starts. */
    void (*instruction)(void *context, uint32_t address);
    /* Those two may miss most of the trusted code, which can then run at full speed. */
    bool skims_trusted;
    void (*access)(void *context, uint32_t address, uint32_t size, bool is_write);
    void (*transfer)(void *context, uint32_t entry);
    void (*log_write)(void *context, uint32_t entry, uint64_t cycle);
};

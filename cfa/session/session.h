/* One attested run: a board, the world around it and the verifier at the end of its serial link.
 *
 *     struct session *session = session_create(spec, &error);
 *     session_observe(session, &observer);
 *     session_run(session, NEVER);
 *     const struct run_result *result = session_result(session);
 *
 * A run does not depend on where it was paused. Sessions share nothing, so each thread may have
 * its own. */
#pragma once

#include "cfa/log/audit.h"
#include "cfa/session/observer.h"
#include "cfa/session/spec.h"
#include "peripherals/outside/world.h"

enum run_end {
    RUN_GOING,
    RUN_FINISHED, /* the device has halted, or the verifier has its last report */
    RUN_OUT_OF_CYCLES,
    RUN_STALLED, /* asleep, with nothing left to wake it */
    RUN_FAILED,  /* the machine cannot go on */
};

enum {
    RUN_KEPT_VIOLATIONS = 32,
    RUN_MAX_VIOLATIONS = 1000, /* then the device counts as caught in a loop of resets */
    RUN_MAX_UNHEEDED_HALTS = 8,
    RUN_KEPT_WARNINGS = 32,
    SESSION_MAX_OBSERVERS = 12,
};

struct run_result {
    enum run_end end;
    struct error why_unfinished;
    struct machine_status status;
    uint64_t slices;
    uint64_t log_bytes;
    uint64_t violation_count;
    struct violation violations[RUN_KEPT_VIOLATIONS]; /* the first ones */
    uint64_t warning_count;
    char warnings[RUN_KEPT_WARNINGS][256];
    struct peer_result verifier; /* VERDICT_NONE without one */
    struct audit audit;
};

struct path;
struct session;

/* Takes a copy of the spec. */
struct session *session_create(const struct run_spec *spec, struct error *error);
void session_destroy(struct session *session);

/* The observer is borrowed. Call session_observe() again after changing its members. */
void session_observe(struct session *session, const struct observer *observer);
void session_forget(struct session *session, const struct observer *observer);

/* Runs to the first instruction boundary at or after a cycle, to a pause, or to the end. */
enum run_end session_run(struct session *session, uint64_t until);
/* From an observer: makes session_run() return at the next instruction boundary. */
void session_pause(struct session *session);

/* As things stand; valid until the session next runs. */
const struct run_result *session_result(struct session *session);

const struct run_spec *session_spec(const struct session *session); /* completed */
const struct image *session_image(const struct session *session);
struct machine *session_machine(const struct session *session);
struct world *session_world(const struct session *session);
bool session_has_verifier(const struct session *session);
const struct path *session_path(const struct session *session); /* NULL if none is judged */

/* Returns how many of the bytes the line had room for. */
size_t session_send_to_device(struct session *session, const uint8_t *bytes, size_t size);
void session_send_to_verifier(struct session *session, const uint8_t *bytes, size_t size);
/* As session_send_to_device(), for bytes that the spec does not decide: observers are told. */
size_t session_send_outside_input(struct session *session, const uint8_t *bytes, size_t size);

/* For rewinding: all that changes as it runs, that of its present observers included. Call
 * session_restored() after snapshot_restore(). */
void session_map_state(struct session *session, struct state_map *map);
void session_restored(struct session *session);

/* Shared by the files of a session:
 *
 *     assemble.c   making one from a spec
 *     session.c    running it, and deciding when it has ended
 *     link.c       the serial link, with the verifier at its far end
 *     observers.c  passing the machine's events on */
#pragma once

#include "cfa/session/session.h"
#include "cfa/verifier/path.h"

struct session_state {
    struct run_result result;
    uint64_t quiet_at; /* when the verifier is next told that the link is quiet */
    uint64_t last_byte_at;
    uint32_t reports_since_rejection;
    size_t stimulus_bytes_sent;
    uint64_t line_has_room_at;
};

struct session {
    struct run_spec *spec;
    struct image image;
    struct world *world;
    struct machine *machine;
    struct peer *verifier; /* or NULL */
    struct path *path;     /* the verifier's judge of the path; likewise */
    enum link_protocol protocol;
    const struct observer *observers[SESSION_MAX_OBSERVERS]; /* with gaps */
    bool pausing;
    struct session_state state;
};

/* Visits each observer that has the member. The body may add and forget observers. */
#define EACH_OBSERVER(session, observer, member)                                                   \
    for (const struct observer *const *place = (session)->observers,                               \
                                      *(observer) __attribute__((unused));                         \
         place < (session)->observers + SESSION_MAX_OBSERVERS; place++)                            \
        if (((observer) = *place) && (observer)->member)

/* observers.c */
void session_set_hooks(struct session *session);
void session_deliver_slice(void *context, const uint32_t *entries, size_t count);

/* link.c */
bool link_open(struct session *session, struct error *error);
void link_from_device(void *context, uint8_t byte, uint64_t cycle);
/* Does what is due by now, and returns the cycle at which more will be. */
uint64_t link_serve(struct session *session, uint64_t now);
bool link_has_stimulus_left(const struct session *session);

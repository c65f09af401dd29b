#include "frontend/cli/recording/player.h"

struct player {
    const struct run_recording *recording;
    struct session *session;
    size_t bytes_sent;
};

static uint64_t current_cycle(const struct player *player)
{
    const struct machine *machine = session_machine(player->session);
    return machine->ops->status(machine).cycles;
}

/* Returns the cycle of the next byte. */
static uint64_t send_due_input(struct player *player)
{
    const struct run_recording *recording = player->recording;
    for (; player->bytes_sent < recording->outside_input.count; player->bytes_sent++) {
        const struct timed_byte *input = &recording->outside_input.items[player->bytes_sent];
        if (input->cycle > current_cycle(player))
            return input->cycle;
        session_send_outside_input(player->session, &input->byte, 1);
    }
    return NEVER;
}

static bool advance(void *context, struct error *error)
{
    struct player *player = context;
    const struct recorded_end *end = &player->recording->end;
    uint64_t now = current_cycle(player);
    uint64_t until = send_due_input(player);
    if (end->was_interrupted) {
        if (now >= end->cycles)
            return error_set(error, "the recorded run was interrupted here");
        until = MIN(until, end->cycles);
    }
    session_run(player->session, MIN(until, now + RUN_STRETCH_CYCLES));
    return true;
}

/* The recorded device was kept waiting for as long as someone might have sent it more. */
static bool may_send(void *context)
{
    const struct player *player = context;
    const struct run_recording *recording = player->recording;
    return recording->end.was_interrupted || current_cycle(player) < recording->end.cycles ||
           player->bytes_sent < recording->outside_input.count;
}

enum exit_status player_run(const struct run_recording *recording, struct session *session,
                            const struct output_flags *flags, struct error *error)
{
    struct player player = {.recording = recording, .session = session};
    struct observer waker = {.context = &player, .may_send = may_send};
    struct run_pilot pilot = {.context = &player, .advance = advance};
    session_observe(session, &waker);
    enum exit_status status = run_driver_pilot(session, flags, &pilot, error);
    session_forget(session, &waker);
    return status;
}

/* The attacker on the serial link. A report is held back until it is whole, and then passed on in
 * the cycle of its last byte, so that one which is left alone is answered as soon as ever. */
#include <string.h>

#include "cfa/scenario/play.h"

enum { HEADER_BYTES = sizeof(struct wire_header) };

static void deliver(struct attack *attack, enum trigger direction, const uint8_t *bytes,
                    size_t size)
{
    if (direction == AT_REPORT)
        session_send_to_verifier(attack->session, bytes, size);
    else
        session_send_to_device(attack->session, bytes, size);
}

/* Takes the steps that are due at this message. True if one of them replayed another. */
static bool meddle(struct attack *attack, enum trigger direction, uint64_t number,
                   struct link_message *message)
{
    size_t count = attack->scenario->steps.count;
    for (size_t i = 0; i < count; i++) {
        const struct step *step = &attack->steps[i];
        if (step->trigger == direction && step->action == ACTION_REPLAY && step->replayed == number)
            *attack->step_states[i].copy = *message;
    }

    bool has_replayed = false;
    for (size_t i = 0; i < count; i++) {
        const struct step *step = &attack->steps[i];
        const struct link_message *copy = attack->step_states[i].copy;
        if (step->trigger == direction && step->number == number && play_step(attack, i, message) &&
            copy) {
            deliver(attack, direction, copy->bytes, copy->size);
            has_replayed = true;
        }
    }
    return has_replayed;
}

/* Passes on the bytes that cannot be the start of a report, such as the application's own. */
static void hunt_for_header(struct attack *attack)
{
    struct link_state *link = &attack->link;
    struct link_message *held = &link->held;
    while (held->size > 0) {
        if (held->size < HEADER_BYTES &&
            memcmp(held->bytes, WIRE_REPORT_MAGIC, MIN(held->size, WIRE_MAGIC_BYTES)) == 0)
            return;
        if (held->size == HEADER_BYTES &&
            message_read_header(attack->scenario->board, PARTY_DEVICE, held->bytes,
                                &link->report_size) == HEADER_VALID)
            return;
        link->report_size = 0;
        deliver(attack, AT_REPORT, held->bytes, 1);
        memmove(held->bytes, held->bytes + 1, --held->size);
    }
}

bool tap_from_device(void *context, uint8_t byte, uint64_t cycle)
{
    struct attack *attack = context;
    struct link_state *link = &attack->link;
    struct link_message *held = &link->held;
    (void)cycle;
    held->bytes[held->size++] = byte;
    if (link->report_size == 0) {
        hunt_for_header(attack);
    } else if (held->size == link->report_size) {
        meddle(attack, AT_REPORT, link->reports++, held);
        deliver(attack, AT_REPORT, held->bytes, held->size);
        held->size = link->report_size = 0;
    }
    return false;
}

bool tap_from_verifier(void *context, const uint8_t *bytes, size_t size)
{
    struct attack *attack = context;
    struct link_message message = {.size = MIN(size, sizeof message.bytes)};
    memcpy(message.bytes, bytes, message.size);
    bool has_replayed = meddle(attack, AT_REQUEST, attack->link.requests++, &message);
    if (message.size == size && memcmp(message.bytes, bytes, size) == 0)
        return true;
    attack->timeline.request_was_false = has_replayed || message.size > 0;
    deliver(attack, AT_REQUEST, message.bytes, message.size);
    return false;
}

/* One step of a scenario: when it is due, and what the attacker then does. Its operands stay text,
 * since they may depend on the machine as it is then. */
#pragma once

#include "cfa/scenario/value.h"
#include "cfa/session/session.h"
#include "cfa/verifier/protocol/message.h"

enum trigger { AT_CYCLE, AT_ENTRY, AT_REPORT, AT_REQUEST, AT_PLACE };

enum action {
    ACTION_INPUT,
    ACTION_SERIAL,
    ACTION_WRITE,
    ACTION_PATCH,
    ACTION_REGISTER,
    ACTION_DMA,
    /* The rest are for a message on the link. */
    ACTION_ALTER,
    ACTION_FLIP,
    ACTION_DROP,
    ACTION_REPLAY,
};

/* By enum action; ends in NULL. */
extern const char *const action_names[];

struct step {
    enum trigger trigger;
    uint64_t number; /* the cycle, the entries, the message, or which visit to the place */
    uint32_t place;
    enum action action;
    const char *operands; /* borrowed from the line */
    uint64_t replayed;    /* which message ACTION_REPLAY sends again */
};

struct link_message {
    size_t size;
    uint8_t bytes[MESSAGE_MAX_REPORT_BYTES];
};

/* What a step did, as the rest of a sentence about the attacker. */
struct deed {
    char text[512];
};

/* Checks the operands too, by a rehearsal. */
bool step_parse(struct step *step, const char *line, struct session *session, struct error *error);

static inline bool step_is_on_link(const struct step *step)
{
    return step->trigger == AT_REPORT || step->trigger == AT_REQUEST;
}

/* `message` is the one that is crossing the link, for a step there. The caller does the sending
 * for ACTION_REPLAY. */
bool step_take(const struct step *step, struct session *session, struct link_message *message,
               struct deed *deed, struct error *error);

struct scope step_scope(struct session *session, bool is_rehearsal);

/* "1810 (label+0x4)", or only the number. */
struct word step_describe_address(const struct image *image, uint32_t address);
/* The first bytes, in hex. */
struct word step_describe_data(const struct data *data);

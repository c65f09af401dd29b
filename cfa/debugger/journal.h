/* What was done to a session from outside, and when, so that it can be done again. */
#pragma once

#include "cfa/debugger/moment.h"
#include "cfa/session/session.h"

enum change_kind { CHANGE_INPUT, CHANGE_REGISTER, CHANGE_MEMORY, CHANGE_SERIAL };

struct change {
    enum change_kind kind;
    uint32_t place; /* an input's or register's index, or an address */
    uint32_t value;
    const uint8_t *bytes;
    size_t size;
};

struct journal_entry {
    struct moment moment;
    struct change change; /* without its bytes, which start at `first_byte` of the journal's */
    size_t first_byte;
};

/* All zeroes is empty. */
struct journal {
    ARRAY(struct journal_entry) entries; /* in order of time */
    ARRAY(uint8_t) bytes;
    size_t made; /* how many of them the session's present state includes */
};

void journal_free(struct journal *journal);

/* Makes a change and records it in place of those not yet made. Cuts `size` down to the serial
 * bytes that were taken. False if nothing changed. */
bool journal_record(struct journal *journal, struct session *session, struct moment now,
                    struct change *change);

/* Makes those that are due. */
void journal_catch_up(struct journal *journal, struct session *session, struct moment now);
/* When the next is due, or NULL. */
const struct moment *journal_next(const struct journal *journal);

/* A forbidden write may land before the reset that it causes, so the application can spoil one
 * place in private RAM between two entries. All else there is made afresh at each entry; the
 * session is kept three times, and read by majority. */
#include "firmware/tcb/session.h"

#include <stddef.h>

enum { COPIES = 3 };

static struct session copies[COPIES];

void session_load(struct session *session)
{
    const uint8_t *first = (const uint8_t *)&copies[0];
    const uint8_t *second = (const uint8_t *)&copies[1];
    const uint8_t *third = (const uint8_t *)&copies[2];
    uint8_t *voted = (uint8_t *)session;
    for (size_t i = 0; i < sizeof *session; i++)
        voted[i] = (uint8_t)((first[i] & second[i]) | (third[i] & (first[i] | second[i])));
}

void session_store(const struct session *session)
{
    for (size_t i = 0; i < COPIES; i++)
        copies[i] = *session;
}

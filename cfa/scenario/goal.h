/* A goal of a scenario: the harm that the attacker is after.
 *
 *     goal output delivered > 20
 *     goal reach wait_for_service
 *     goal memory answer word([@key]) */
#pragma once

#include "cfa/scenario/step.h"

enum goal_kind { GOAL_OUTPUT, GOAL_REACH, GOAL_MEMORY };

struct goal {
    enum goal_kind kind;
    uint32_t place; /* to reach */
    size_t output;
    int comparison; /* the sign that output - limit is to have */
    int32_t limit;
    const char *operands; /* of GOAL_MEMORY; borrowed from the line */
};

bool goal_parse(struct goal *goal, const char *line, struct session *session, struct error *error);

/* Whether the world or the memory is now as the goal says, and if so how, in `proof`. A place is
 * the caller's to watch. */
bool goal_holds(const struct goal *goal, struct session *session, struct deed *proof);

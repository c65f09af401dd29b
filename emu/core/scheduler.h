/* When a machine next has to look up from its CPU. Each source of events owns one slot, and the
 * inner loop compares the cycle count with `next` alone. */
#pragma once

#include <stdint.h>

#define NEVER UINT64_MAX

enum { SCHEDULER_SLOTS = 12 };

struct scheduler {
    uint64_t next; /* the earliest of `due` */
    uint64_t due[SCHEDULER_SLOTS];
};

void scheduler_init(struct scheduler *scheduler);

/* Replaces the slot's event; NEVER cancels it. */
void scheduler_set(struct scheduler *scheduler, unsigned slot, uint64_t cycle);

/* Removes the earliest event that is due at `now` and returns its slot, or -1. */
int scheduler_take(struct scheduler *scheduler, uint64_t now);

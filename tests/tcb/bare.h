/* Calls firmware on the emulated MSP430 with nothing attested: the ROM returns at once. The
 * firmware's application() serves its variable `job` over and over, and calls job_done() before
 * each. */
#pragma once

#include "emu/boards/machine.h"

struct bare {
    struct image image;
    struct machine *machine;
    uint32_t job;
    uint32_t job_done;
    bool has_left;
};

/* The arguments are those of `cfasim build`. */
void bare_start(struct bare *bare, const char *arguments);
void bare_free(struct bare *bare);

/* Copies the job in, runs it and copies it out. Gives the cycles that it took. */
uint64_t bare_run(struct bare *bare, void *job, size_t size);

/* Does numbered jobs on several threads, with a progress bar if standard error is a terminal. */
#pragma once

#include <stddef.h>

struct jobs {
    const char *label; /* beside the progress bar */
    size_t count;
    void (*work)(void *context, size_t index);
    void *context;
};

/* Returns when all are done. With 0 threads there is one for each core. */
void parallel_run(const struct jobs *jobs, unsigned threads);

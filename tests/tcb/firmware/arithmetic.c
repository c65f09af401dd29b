#include "tests/tcb/firmware/jobs.h"

volatile struct arithmetic_job job;

__attribute__((noinline)) void job_done(void)
{
    __asm__ volatile("" ::: "memory");
}

/* Both kinds of helper would not fit in program memory at once. */
void application(void)
{
    for (;;) {
        job_done();
#ifdef REALS
        compute_reals(&job);
#else
        compute_integers(&job);
#endif
    }
}

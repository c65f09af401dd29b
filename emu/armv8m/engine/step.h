/* What handlers are made of. A common instruction has a handler for each of its forms, into which
 * the compiler folds the definition from execute/. Such a handler deals with the usual case alone,
 * and hands anything else to step_in_full(), which also runs all the rarer instructions. */
#pragma once

#include "emu/armv8m/engine/handlers.h"

#define HANDLER(name) static void name(struct armv8m *cpu, const struct step *step)

step_handler step_in_full;

/* Each is NULL if it has nothing quicker than step_in_full(). */
step_handler *handler_of_branch(const struct instruction *in);
step_handler *handler_of_computation(const struct instruction *in);
step_handler *handler_of_transfer(const struct instruction *in);

ALWAYS_INLINE void go_on(struct armv8m *cpu, const struct step *step)
{
    step[1].run(cpu, step + 1);
}

ALWAYS_INLINE void go_on_if(bool done, struct armv8m *cpu, const struct step *step)
{
    if (LIKELY(done))
        go_on(cpu, step);
    else
        step_in_full(cpu, step);
}

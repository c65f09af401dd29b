/* Runs a session to its end for a command, and keeps what the user asked to have of it. */
#pragma once

#include "cfa/session/session.h"
#include "frontend/cli/command.h"

struct output_flags {
    const char *out;
    const char *trace;
    const char *evidence;
    bool json;
};

extern const struct flag output_flag_table[];

/* Ctrl-C ends the run, and keeps the slices so far. Returns EXIT_OK
 * if the run finished, whatever the verdict; otherwise `error` says why not. */
enum exit_status run_driver_run(struct session *session, const struct output_flags *flags,
                                struct error *error);

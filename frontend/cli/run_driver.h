/* Runs a session to its end for a command, and keeps what the user asked to have of it. */
#pragma once

#include <signal.h>

#include "cfa/session/session.h"
#include "frontend/cli/command.h"

/* How long the machine runs between looks at Ctrl-C and at the files. */
enum { RUN_STRETCH_CYCLES = 1 << 20 };

struct scenario;

struct output_flags {
    const char *out;
    const char *trace;
    const char *evidence;
    const char *vcd;
    bool vcd_trusted;
    const char *record;
    bool json;
    const struct scenario *scenario; /* no flag: the one being played, for the recording */
};

extern const struct flag output_flag_table[];

/* Ctrl-C ends the run, and keeps the slices so far. Returns EXIT_OK
 * if the run finished, whatever the verdict; otherwise `error` says why not. */
enum exit_status run_driver_run(struct session *session, const struct output_flags *flags,
                                struct error *error);

/* Moves the session in the driver's place. */
struct run_pilot {
    void *context;
    /* Once the files are open, and before anything is written. Leaves the session at its start.
     * It may take a signal upon itself, by clearing the flag. */
    void (*prepare)(void *context, volatile sig_atomic_t *interrupted);
    /* Runs for a stretch. False gives the run up. */
    bool (*advance)(void *context, struct error *error);
};

enum exit_status run_driver_pilot(struct session *session, const struct output_flags *flags,
                                  const struct run_pilot *pilot, struct error *error);

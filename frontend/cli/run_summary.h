/* What came of a run, for people and for programs. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "cfa/session/session.h"
#include "frontend/cli/command.h"

void run_summary_print(struct session *session, FILE *stream);

/* An object with the keys of docs/formats.md, to which the caller may add. */
json_t *run_summary_json(struct session *session);

/* Prints it to standard output, and gives the exit status. `run_status` is the driver's. */
enum exit_status run_summary_conclude(struct session *session, enum exit_status run_status,
                                      bool as_json);

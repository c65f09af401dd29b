/* What came of an attack, for people and for programs. */
#pragma once

#include "cfa/scenario/attack.h"
#include "frontend/cli/command.h"

/* Prints it to standard output, and gives the exit status. `run_status` is the driver's, and
 * `error` has its message. */
enum exit_status attack_summary_conclude(const struct scenario *scenario, struct attack *attack,
                                         struct session *session, enum exit_status run_status,
                                         bool as_json, struct error *error);

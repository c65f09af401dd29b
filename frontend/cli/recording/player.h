/* Moves a session as a recorded one moved: it gives it the outside input, each byte in its cycle,
 * and stops where the recorded run was interrupted. */
#pragma once

#include "frontend/cli/recording/recording.h"
#include "frontend/cli/run_driver.h"

/* As run_driver_run(). */
enum exit_status player_run(const struct run_recording *recording, struct session *session,
                            const struct output_flags *flags, struct error *error);

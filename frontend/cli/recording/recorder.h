/* Watches a session, and makes a recording of it. */
#pragma once

#include "frontend/cli/recording/recording.h"

struct recorder;

/* Before the session first runs. The scenario may be NULL. */
struct recorder *recorder_create(struct session *session,
                                 const struct scenario *scenario) NEVER_NULL;
/* Once, when the run is over. The recording is the recorder's. */
const struct run_recording *recorder_finish(struct recorder *recorder);
void recorder_destroy(struct recorder *recorder);

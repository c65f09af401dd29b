/* Records a session's signals, by the paper's names, for a waveform viewer. docs/debugging.md lists
 * them. */
#pragma once

#include <stdio.h>

#include "cfa/session/session.h"

struct signal_recorder;

/* Observes the session from now on. PC stands still in trusted code unless `follow_trusted`. */
struct signal_recorder *signal_recorder_start(struct session *session, FILE *stream,
                                              bool follow_trusted) NEVER_NULL;
/* Writes what is left, and frees it. Takes NULL. */
void signal_recorder_finish(struct signal_recorder *recorder);

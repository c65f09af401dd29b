/* What came of a run, for people and for programs. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "cfa/session/session.h"

void run_summary_print(struct session *session, FILE *stream);

/* An object with the keys of docs/formats.md, to which the caller may add. */
json_t *run_summary_json(struct session *session);

/* A sweep as one HTML page that loads nothing else. */
#pragma once

#include "frontend/sweep/sweep.h"

void report_write_html(const struct sweep *sweep, FILE *stream);

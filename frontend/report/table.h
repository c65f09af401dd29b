/* A sweep's rows as a table. The three forms have the same columns. */
#pragma once

#include "frontend/sweep/sweep.h"

void table_write_csv(const struct sweep *sweep, FILE *stream);
/* Also gives each row's sub-paths, and what went wrong in it. */
void table_write_json(const struct sweep *sweep, FILE *stream);
void table_write_html(const struct sweep *sweep, FILE *stream);

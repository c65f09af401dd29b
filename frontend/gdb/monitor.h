/* What a user can ask for with GDB's `monitor` command. */
#pragma once

#include <stdio.h>

#include "cfa/debugger/debugger.h"
#include "emu/image/source_lines.h"

struct monitor {
    struct debugger *debugger;
    enum goal goal; /* of continuing, in either direction */
    struct source_lines lines;
    struct log_view view;
};

void monitor_init(struct monitor *monitor, struct debugger *debugger);
void monitor_free(struct monitor *monitor);

/* The answer, or the complaint, goes to `out`. The line is cut up. */
bool monitor_run(struct monitor *monitor, char *line, FILE *out);

/* Says how the run ended. */
void monitor_explain_end(struct monitor *monitor, FILE *out);

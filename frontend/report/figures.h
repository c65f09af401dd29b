/* The charts of the report, each as one SVG. Unless it says otherwise, a chart is of the sweep's
 * first slice size and its leading policy. */
#pragma once

#include "frontend/report/chart.h"
#include "frontend/sweep/sweep.h"

/* Every program's log and BlockMem, as a share of its baseline. */
void figure_summary(const struct sweep *sweep, FILE *stream);

/* One small chart for each program, and the series for a legend above them. */
struct panel {
    void (*fill)(const struct sweep *sweep, const struct subject *subject, struct chart *chart);
    void (*draw)(const struct chart *chart, FILE *stream);
};

extern const struct panel panel_sizes;       /* log and BlockMem by count */
extern const struct panel panel_policies;    /* their sum by count, for each policy */
extern const struct panel panel_unseen;      /* the log of the unseen inputs, likewise */
extern const struct panel panel_slice_sizes; /* time by slice size */

void figure_latency(const struct sweep *sweep, enum board_id board, FILE *stream);

/* Both only fill the chart, for chart_draw_lines(). The first is of the stm32l552's programs. */
void figure_gateway_time(const struct sweep *sweep, struct chart *chart);
void figure_hardware_cost(struct chart *chart);

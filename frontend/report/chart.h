/* Charts as SVG that needs no style sheet or script. Each mark has its value as a tooltip.
 *
 *     struct chart chart = {.title = "gps", .unit = UNIT_BYTES, .series = {{"log", BLUE}}};
 *     chart_add(&chart, "%u", count)->values[0] = bytes;
 *     chart_draw_columns(&chart, stream);
 *     chart_free(&chart);
 */
#pragma once

#include "emu/core/memory.h"
#include "frontend/report/markup.h"

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
#define COLOUR_BLUE "#0072b2"
#define COLOUR_SKY "#56b4e9"
#define COLOUR_ORANGE "#e69f00"
#define COLOUR_RED "#d55e00"
#define COLOUR_GREEN "#009e73"
#define COLOUR_PINK "#cc79a7"
#define COLOUR_GREY "#8c959f"
#define COLOUR_PALE "#e6e9ed"

enum { CHART_MAX_SERIES = 5 };

struct series {
    const char *name; /* NULL ends a list */
    const char *colour;
};

/* One place on the axis of categories. */
struct category {
    char *label;
    double values[CHART_MAX_SERIES]; /* by series; NAN where there is none */
    const char *failure;             /* why it has no values, or NULL */
    const char *group;               /* rows: the heading that it comes under */
    char note[160];                  /* rows: written after the bar */
};

struct chart {
    const char *title;
    const char *axis; /* what the categories are */
    enum unit unit;
    bool logarithmic; /* lines only */
    struct series series[CHART_MAX_SERIES + 1];
    ARRAY(struct category) categories;
};

/* It starts without values, and stays valid until the next is added. */
struct category *chart_add(struct chart *chart, const char *label_format, ...) PRINTF_LIKE(2, 3);
void chart_free(struct chart *chart);

/* Small, to stand side by side under one legend. Columns are stacked, and a first one that would
 * dwarf the rest is cut short. */
void chart_draw_columns(const struct chart *chart, FILE *stream);
void chart_draw_lines(const struct chart *chart, FILE *stream);

/* Stacked bars across a page, with a legend. */
void chart_draw_rows(const struct chart *chart, FILE *stream);

/* The parts that panels are made of. */
#pragma once

#include "frontend/gui/ui/icon.h"
#include "frontend/gui/ui/ui.h"

enum { ICON_ROOM = 18 };

struct panel {
    struct rect heading; /* what the title leaves of it */
    struct rect body;
};

/* Starts a section of the transcript too. */
struct panel widget_panel(struct ui *ui, struct rect rect, const char *title);

struct button {
    const char *label; /* may be NULL */
    enum icon icon;
    bool chosen;
    bool primary;
    struct action action;
    const char *hint; /* also names a button without a label in the transcript */
};

double widget_button_width(const struct ui *ui, const struct button *button);
void widget_button(struct ui *ui, struct rect rect, const struct button *button);
/* Takes the button and a small gap off a side of `rect`. */
void widget_flow_button(struct ui *ui, struct rect *rect, enum align side,
                        const struct button *button);

/* A state, told by a sign, a word and a colour at once. */
void widget_badge(struct ui *ui, struct rect rect, struct tone tone, enum icon icon,
                  const char *text);
double widget_badge_width(const struct ui *ui, enum icon icon, const char *text);
/* A badge with a paragraph under it, taken off the top of `rect`. */
void widget_notice(struct ui *ui, struct rect *rect, struct tone tone, enum icon icon,
                   const char *title, const char *text);
double widget_notice_height(const struct ui *ui, double width, const char *text);

void widget_bar(struct ui *ui, struct rect rect, double share, colour fill);
/* Says in the middle of a panel why it is empty. */
void widget_placeholder(struct ui *ui, struct rect rect, const char *text);

/* The rows of a list that are in view: from `first` up to but without `end`. */
struct rows {
    int first, end;
};

/* For `count` rows that by themselves would start at row `home`. The wheel moves them. */
struct rows widget_list(struct ui *ui, struct rect rect, enum list list, int count, int home);
int widget_rows_in(struct rect rect);

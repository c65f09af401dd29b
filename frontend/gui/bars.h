/* The bars around the panels. Each takes the room that it needs off `window`. */
#pragma once

#include "frontend/gui/app.h"

void bar_title(struct app *app, struct rect *window);
void bar_controls(struct app *app, struct rect *window);
/* Drawn last, as it tells of whatever the pointer is on. */
void bar_status(struct app *app, struct rect row);

/* Lays the bars and the panels out in a window of any size. */
#pragma once

#include "frontend/gui/app.h"

/* Leaves the picture and its transcript in app->ui. The size is in pixels. */
void frame_draw(struct app *app, int width, int height);

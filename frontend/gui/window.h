/* The real window: turns SDL's events into actions, and shows the frames. */
#pragma once

#include "frontend/gui/app.h"

struct sdl;

/* Returns when it is closed. A width of 0 takes a size that suits the display. */
bool window_show(const struct sdl *sdl, struct app *app, int width, int height,
                 struct error *error);

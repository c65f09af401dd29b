/* Small signs, drawn as shapes so that they do not depend on the font. */
#pragma once

#include "frontend/gui/draw/canvas.h"

enum icon {
    ICON_NONE,
    ICON_FORWARD,
    ICON_BACK,
    ICON_PAUSE,
    ICON_START,
    ICON_END,
    ICON_PLUS,
    ICON_MINUS,
    ICON_TICK,
    ICON_CROSS,
    ICON_DOT,
    ICON_RING,
    ICON_HALF,
    ICON_LOCK,
    ICON_WARNING,
};

/* About 12 units across. */
void icon_draw(struct canvas *canvas, enum icon icon, struct point centre, colour ink);

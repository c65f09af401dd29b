/* A joystick as a mouse. In each frame it samples both axes, moves the cursor at a speed that
 * grows with the tilt, and debounces the button. */
#include "board.h"

enum { FRAMES = 32, CENTRE = 128, TILT_PER_BAND = 16, DEBOUNCE_FRAMES = 3 };

struct button {
    bool pressed;
    unsigned frames_changed;
};

/* Pixels a frame: none in the dead zone, fine control near it, then ever faster. */
static int speed_of(unsigned tilt)
{
    switch (tilt / TILT_PER_BAND) {
    case 0: return 0;
    case 1: return 1;
    case 2: return (int)(tilt / 16);
    case 3: return (int)(tilt / 8) - 3;
    case 4: return (int)(tilt / 8) - 2;
    case 5: return (int)(tilt / 4) - 12;
    case 6: return (int)(tilt / 2) - 36;
    default: return 24;
    }
}

static void move_along(uint8_t axis)
{
    int tilt = board_has_byte() ? board_take_byte() - CENTRE : 0;
    int pixels = tilt < 0 ? -speed_of((unsigned)-tilt) : speed_of((unsigned)tilt);
    if (pixels != 0)
        board_report(axis, pixels);
}

static void watch_button(struct button *button)
{
    if (board_signal() == button->pressed) {
        button->frames_changed = 0;
    } else if (++button->frames_changed == DEBOUNCE_FRAMES) {
        button->frames_changed = 0;
        button->pressed = !button->pressed;
        if (button->pressed)
            board_report(MOUSE_CLICK, 1);
    }
}

void application(void)
{
    struct button button = {0};
    board_init();
    for (unsigned frame = 0; frame < FRAMES; frame++) {
        board_pulse(LINE_ENABLE);
        board_pause(); /* for the conversion */
        move_along(MOUSE_MOVE_X);
        move_along(MOUSE_MOVE_Y);
        watch_button(&button);
    }
}

/* The real window on an X server of the test's own, worked with xdotool.
 *
 * Nothing here counts on time. After any input the pointer is parked on a new spot; events arrive
 * in order, so a frame that has the pointer there has seen the input too. */
#pragma once

#include "tests/gui/screen.h"

/* Nearly all the work of a run is authenticating its slices. */
#define FEW_SLICES "--slice-bytes 4096"

/* The latest frame. Input replaces it, and with it all its items. */
extern struct screen shown;

/* Cuts the programs that a test starts off from the user's own display and buses. */
void desktop_isolate(void);

/* For CMocka, around the group and after each test. */
int desktop_start(void **state);
int desktop_stop(void **state);
int window_discard(void **state);

/* Runs `cfasim gui` with these arguments. */
void window_open(const char *arguments);
/* Quits by the keyboard, expects success, and gives standard output. */
const char *window_quit(void);

/* Sends xdotool's commands, and waits for a frame that has seen them. */
void send_input(const char *commands);
/* These also wait until the run has come to rest. Keys have xdotool's names. */
void press(const char *keys);
void press_times(const char *key, int times);
void click(const char *section, const char *pattern);
void operate(const char *commands);
/* xdotool's command for going to an item, `share` of the way across it. */
const char *point_at(const struct item *item, double share);

void await(const char *section, const char *pattern);

/* As the X server has it: 0xRRGGBB. */
uint32_t desktop_pixel(int x, int y);

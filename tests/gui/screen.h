/* What the window shows, as read from its transcript. docs/window.md has the format. */
#pragma once

#include "tests/support/test.h"

struct item {
    const char *section;
    bool is_text; /* or else a shape */
    int x, y, width, height;
    const char *text;
};

/* The pattern is a shell's. */
bool item_matches(const struct item *item, const char *section, const char *pattern);
/* The first number in its text, without the commas. */
uint64_t item_number(const struct item *item);

struct screen {
    int width, height;
    int pointer_x;
    char *content;
    ARRAY(struct item) items;
};

/* Replaces what the screen held, which may be all zeroes. */
void screen_read(struct screen *screen, const char *path);
void screen_free(struct screen *screen);

/* The first item that matches, or NULL. */
const struct item *screen_find(const struct screen *screen, const char *section,
                               const char *pattern);
/* The same, failing the test if there is none. */
const struct item *screen_expect(const struct screen *screen, const char *section,
                                 const char *pattern) NEVER_NULL;
/* The text of a section's items, one a line. */
const char *screen_section(const struct screen *screen, const char *section) NEVER_NULL;
uint64_t screen_number(const struct screen *screen, const char *section, const char *pattern);

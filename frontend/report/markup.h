/* Text and numbers for HTML and SVG. */
#pragma once

#include <stdio.h>

/* For element content and quoted attributes. */
void markup_escape(FILE *stream, const char *text);

enum unit { UNIT_NONE, UNIT_BYTES, UNIT_SECONDS, UNIT_MICROSECONDS, UNIT_PERCENT };

/* Returned by value, so that several can be arguments of one printf(). */
struct number {
    char text[40];
};

/* "12,480 B", "0.35 s" */
struct number number_exact(double value, enum unit unit);
/* For where there is little room: "12.5k", "0.35" */
struct number number_short(double value);

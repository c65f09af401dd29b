/* What every command's JSON has in common. */
#pragma once

#include <jansson.h>

/* A string from any bytes, such as a file's name: what is not UTF-8 becomes '?'. */
json_t *json_text(const char *text);

/* Writes it to standard output, and releases it. */
void json_print(json_t *value);

/* Replaces control characters with '?', and all but ASCII too unless the text is valid UTF-8. */
void text_make_printable(char *text);

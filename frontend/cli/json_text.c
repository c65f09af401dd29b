#include "frontend/cli/json_text.h"

#include <stdlib.h>

#include "emu/core/memory.h"

void text_make_printable(char *text)
{
    json_t *valid = json_string(text);
    for (unsigned char *at = (unsigned char *)text; *at; at++)
        if (*at < ' ' || (*at > '~' && !valid))
            *at = '?';
    json_decref(valid);
}

json_t *json_text(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    char *plain = memory_printf("%s", text);
    text_make_printable(plain);
    string = json_string(plain);
    free(plain);
    return string;
}

void json_print(json_t *value)
{
    json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(12));
    putchar('\n');
    json_decref(value);
}

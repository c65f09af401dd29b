/* Something that a sensor measures or shows. Its values are fixed-point integers: with one
 * decimal, 215 stands for 21.5. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

enum { QUANTITIES_MAX = 7, QUANTITY_TEXT_BYTES = 16 };

struct quantity {
    const char *name; /* NULL ends a list */
    const char *unit; /* "" for a plain number */
    unsigned decimals;
    int32_t least; /* an output's range is only a scale to draw it on */
    int32_t most;
    int32_t initial;
    int32_t spread; /* how far an input strays from its initial value in ordinary use */
};

size_t quantities_count(const struct quantity *list);
/* `kind` is "input" or "output". */
bool quantities_find(const struct quantity *list, const char *name, const char *kind, size_t *index,
                     struct error *error);

/* Reads a decimal number such as -3.5, and checks its range. */
bool quantity_parse(const struct quantity *quantity, const char *word, int32_t *value,
                    struct error *error);
/* Without the unit. Returns `text`. */
const char *quantity_format(const struct quantity *quantity, int32_t value,
                            char text[QUANTITY_TEXT_BYTES]);

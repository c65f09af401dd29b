#include "emu/core/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "emu/core/memory.h"

enum { LONGEST_NAME = 48 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, substitutions and swaps of neighbours each count one. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_NAME);
    size_t columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

const char *names_closest(const char *const *names, const char *typed)
{
    size_t length = strlen(typed);
    size_t best_distance = 2 + length / 4;
    const char *best = NULL;
    for (; *names; names++) {
        bool abbreviates = length >= 3 && strncasecmp(*names, typed, length) == 0;
        size_t distance = abbreviates ? 1 : edit_distance(*names, typed);
        if (distance < best_distance) {
            best_distance = distance;
            best = *names;
        }
    }
    return best;
}

bool names_find(const char *const *names, const char *typed, const char *kind, size_t *index,
                struct error *error)
{
    for (*index = 0; names[*index]; ++*index)
        if (strcasecmp(names[*index], typed) == 0)
            return true;

    const char *closest = names_closest(names, typed);
    if (closest)
        return error_set(error, "unknown %s '%.80s'; did you mean '%s'?", kind, typed, closest);

    error_format(error, "unknown %s '%.80s'; choose from", kind, typed);
    for (size_t i = 0; names[i]; i++) {
        size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof error->message - used, "%s %s", i ? "," : "",
                 names[i]);
    }
    return false;
}

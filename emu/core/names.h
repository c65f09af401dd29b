/* Looking up a word that a user typed. Lists of names end in NULL; case is ignored. */
#pragma once

#include <stddef.h>

#include "emu/core/error.h"

/* The name that `typed` is most likely a slip for, or NULL. */
const char *names_closest(const char *const *names, const char *typed);

/* On failure the error suggests the closest name or lists them all. `kind` is, say, "board". */
bool names_find(const char *const *names, const char *typed, const char *kind, size_t *index,
                struct error *error);

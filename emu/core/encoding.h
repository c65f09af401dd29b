/* Turns a text file, however it was saved, into UTF-8 with "\n" line ends. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

/* The caller frees the result. NULL if the bytes are not text. */
char *encoding_to_utf8(const uint8_t *bytes, size_t size, struct error *error);

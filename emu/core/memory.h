/* Host memory. Every size that input controls is checked against a limit first, so running out
 * is not an input error: these functions abort instead of returning NULL. */
#pragma once

#include <stddef.h>

#include "emu/core/error.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed. */
void *memory_new(size_t count, size_t size) NEVER_NULL;
void *memory_copy(const void *bytes, size_t size) NEVER_NULL;
char *memory_printf(const char *format, ...) PRINTF_LIKE(1, 2) NEVER_NULL;

/* Returns `items` with room for `needed` of them. */
void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t size) NEVER_NULL;

/* A growing array. All zeroes is the empty one; free(array.items) releases it. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        __typeof__(type) *items;                                                                   \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

#define ARRAY_RESERVE(array, needed)                                                               \
    ((array).items =                                                                               \
         memory_reserve((array).items, &(array).capacity, (needed), sizeof(*(array).items)))

#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),        \
     (void)(array).count++)

/* Searching an ARRAY that is in order of one of its members. */
#pragma once

#include <stddef.h>
#include <stdint.h>

static inline size_t sorted_count_up_to(const void *items, size_t count, size_t item_size,
                                        size_t key_offset, uint32_t key)
{
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (*(const uint32_t *)((const char *)items + middle * item_size + key_offset) <= key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* How many items have a `member`, which must be a uint32_t, of at most `key`. */
#define SORTED_COUNT_UP_TO(array, member, key)                                                     \
    sorted_count_up_to((array).items, (array).count, sizeof *(array).items,                        \
                       offsetof(__typeof__(*(array).items), member), key)

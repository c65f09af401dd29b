/* Instrumented with each application; the Secure world links it plain. The functions are weak so
 * that an application may bring its own. Moving words makes a quarter of the log entries. */
#include "string.h"

#include <stdint.h>

#define REPLACEABLE __attribute__((weak))

typedef uint32_t __attribute__((may_alias, aligned(1))) any_word;

REPLACEABLE void *memcpy(void *to, const void *from, size_t size)
{
    uint8_t *out = to;
    const uint8_t *in = from;
    for (; size >= 4; size -= 4, out += 4, in += 4)
        *(any_word *)out = *(const any_word *)in;
    while (size--)
        *out++ = *in++;
    return to;
}

REPLACEABLE void *memmove(void *to, const void *from, size_t size)
{
    uint8_t *out = to;
    const uint8_t *in = from;
    if ((uintptr_t)out <= (uintptr_t)in) {
        while (size--)
            *out++ = *in++;
    } else {
        while (size--)
            out[size] = in[size];
    }
    return to;
}

REPLACEABLE void *memset(void *to, int value, size_t size)
{
    uint8_t *out = to;
    for (; size >= 4; size -= 4, out += 4)
        *(any_word *)out = (uint8_t)value * 0x01010101u;
    while (size--)
        *out++ = (uint8_t)value;
    return to;
}

REPLACEABLE int memcmp(const void *one, const void *other, size_t size)
{
    const uint8_t *left = one;
    const uint8_t *right = other;
    for (size_t i = 0; i < size; i++)
        if (left[i] != right[i])
            return left[i] - right[i];
    return 0;
}

REPLACEABLE size_t strlen(const char *text)
{
    size_t length = 0;
    while (text[length])
        length++;
    return length;
}

REPLACEABLE int strcmp(const char *one, const char *other)
{
    while (*one && *one == *other) {
        one++;
        other++;
    }
    return (uint8_t)*one - (uint8_t)*other;
}

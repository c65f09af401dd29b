/* Weak, so that a program can bring its own. */
#include "firmware/runtime/acfa/string.h"

#define WEAK __attribute__((weak))

WEAK void *memcpy(void *to, const void *from, size_t size)
{
    unsigned char *target = to;
    const unsigned char *source = from;
    while (size--)
        *target++ = *source++;
    return to;
}

WEAK void *memmove(void *to, const void *from, size_t size)
{
    unsigned char *target = to;
    const unsigned char *source = from;
    if (target <= source) {
        while (size--)
            *target++ = *source++;
    } else {
        while (size--)
            target[size] = source[size];
    }
    return to;
}

WEAK void *memset(void *to, int value, size_t size)
{
    unsigned char *target = to;
    while (size--)
        *target++ = (unsigned char)value;
    return to;
}

WEAK int memcmp(const void *one, const void *other, size_t size)
{
    const unsigned char *left = one;
    const unsigned char *right = other;
    for (; size; size--, left++, right++)
        if (*left != *right)
            return *left - *right;
    return 0;
}

WEAK size_t strlen(const char *text)
{
    size_t length = 0;
    while (text[length])
        length++;
    return length;
}

WEAK int strcmp(const char *one, const char *other)
{
    for (; *one && *one == *other; one++)
        other++;
    return (unsigned char)*one - (unsigned char)*other;
}

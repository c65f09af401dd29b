#include "emu/image/bundle.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MAX_NAME_BYTES = 256 };

/* Written by firmware/bundle.cmake. It ends in a NULL name. */
extern const struct bundle_file bundle_files[];

const struct bundle_file *bundle_find(const char *name_format, ...)
{
    char name[MAX_NAME_BYTES];
    va_list arguments;
    va_start(arguments, name_format);
    vsnprintf(name, sizeof name, name_format, arguments);
    va_end(arguments);

    for (const struct bundle_file *file = bundle_files; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return file;
    return NULL;
}

const struct bundle_file *bundle_next(const char *prefix, const struct bundle_file *previous)
{
    for (const struct bundle_file *file = previous ? previous + 1 : bundle_files; file->name;
         file++)
        if (strncmp(file->name, prefix, strlen(prefix)) == 0)
            return file;
    return NULL;
}

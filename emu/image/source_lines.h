/* From an address to the source line that it was compiled from, by the DWARF of an image's ELF
 * files. An image without any has no lines, which is no error. */
#pragma once

#include "emu/image/image.h"

/* The code in [start, end) is of one line. */
struct source_line {
    uint32_t start;
    uint32_t end;
    uint32_t number;
    const char *path; /* as the compiler knew it */
    const char *name; /* the last part of the path */
};

struct source_lines {
    const struct image *image;
    ARRAY(struct source_line) rows; /* by address */
    ARRAY(char *) paths;
};

/* The image must outlive the lines. */
void source_lines_load(struct source_lines *lines, const struct image *image);
void source_lines_free(struct source_lines *lines);

/* NULL if the address has none. */
const struct source_line *source_lines_at(const struct source_lines *lines, uint32_t address);

/* Whether `file` is the line's path or some last parts of it. */
bool source_line_is_in(const struct source_line *line, const char *file);

struct address_text {
    char text[200];
};

/* "dispense+0x1c (pump.c:57)", or as much of that as is known; at the least the address in hex. */
struct address_text source_lines_describe(const struct source_lines *lines, uint32_t address);

/* Firmware as loaded from files: bytes at addresses, and the symbols that came with them.
 * Loading into an image that has content lays the new file over it. All zeroes is empty. */
#pragma once

#include <stdint.h>

#include "emu/core/board_id.h"
#include "emu/core/memory.h"

enum { IMAGE_MAX_FILE_BYTES = 64 << 20, IMAGE_MAX_LOADED_BYTES = 4 << 20 };

struct segment {
    uint32_t address;
    uint32_t size;
    uint8_t *bytes;
    size_t capacity;
    const char *file; /* for messages */
};

struct symbol {
    char *name;
    uint32_t address; /* without the Thumb bit */
    uint32_t size;    /* 0 if the format does not say */
    bool is_function;
    uint32_t file; /* index into image.files */
};

/* An ELF file kept whole for its debug information. */
struct image_file {
    char *name;
    uint8_t *elf;
    size_t elf_size;
};

struct image {
    enum board_id board; /* BOARD_UNKNOWN until a file says */
    size_t loaded_bytes;
    ARRAY(struct segment) segments; /* later ones win */
    ARRAY(struct symbol) symbols;   /* by address; Arm's $t and $d mapping symbols included */
    ARRAY(struct image_file) files;
};

/* The format is told from the content; pmem.mem and smem.mem by their names. */
bool image_load(struct image *image, const char *path, struct error *error);
bool image_load_bytes(struct image *image, const char *name, const uint8_t *bytes, size_t size,
                      struct error *error);
void image_free(struct image *image);

/* Copies what the image holds of a range, leaves the rest of `out` alone, and says whether there
 * was anything. */
bool image_read(const struct image *image, uint32_t address, uint8_t *out, size_t size);
/* Whether the image holds any byte of the range. */
bool image_covers(const struct image *image, uint32_t address, size_t size);

/* By name; the last file's wins. NULL if there is none. */
const struct symbol *image_find_symbol(const struct image *image, const char *name);
/* The function or object that holds the address, or NULL. */
const struct symbol *image_symbol_at(const struct image *image, uint32_t address);

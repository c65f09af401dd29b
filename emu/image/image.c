#include "emu/image/image.h"

#include <elf.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "emu/core/file.h"
#include "emu/image/format.h"

enum { IMAGE_MAX_SEGMENTS = 1 << 16 };

bool image_add_bytes(struct image *image, uint64_t address, const uint8_t *bytes, size_t size,
                     struct error *error)
{
    if (size == 0)
        return true;
    if (address + size > UINT32_MAX)
        return error_set(error, "the data runs past the end of the address space");
    image->loaded_bytes += size;
    if (image->loaded_bytes > IMAGE_MAX_LOADED_BYTES || image->segments.count == IMAGE_MAX_SEGMENTS)
        return error_set(error, "the image is over the limit of %d MiB in %d pieces",
                         IMAGE_MAX_LOADED_BYTES >> 20, IMAGE_MAX_SEGMENTS);

    const char *file = image->files.items[image->files.count - 1].name;
    struct segment *last =
        image->segments.count ? &image->segments.items[image->segments.count - 1] : NULL;
    if (!last || last->file != file || last->address + last->size != address) {
        ARRAY_PUSH(image->segments, (struct segment){.address = (uint32_t)address, .file = file});
        last = &image->segments.items[image->segments.count - 1];
    }
    last->bytes = memory_reserve(last->bytes, &last->capacity, last->size + size, 1);
    memcpy(last->bytes + last->size, bytes, size);
    last->size += (uint32_t)size;
    return true;
}

bool image_set_board(struct image *image, enum board_id board, struct error *error)
{
    if (image->board != BOARD_UNKNOWN && image->board != board)
        return error_set(error, "wrong architecture: %s code, but the board is %s",
                         board == BOARD_ACFA ? "MSP430" : "Arm", board_name(image->board));
    image->board = board;
    return true;
}

typedef bool text_loader(struct image *, struct text *, struct error *);

static text_loader *recognise(const char *name, const char *content)
{
    const char *start = content + strspn(content, " \t\n\"'[");
    const char *extension = strrchr(name, '.');
    if (extension && strcasecmp(extension, ".mem") == 0)
        return verilog_mem_load;
    if (*start == ':')
        return intel_hex_load;
    if (*start == '@')
        return ti_txt_load;
    if (strcasestr(content, "file format") || strcasestr(content, "Disassembly of section"))
        return listing_load;
    return NULL;
}

static bool load_text(struct image *image, const char *name, const uint8_t *bytes, size_t size,
                      struct error *error)
{
    struct text text;
    text_loader *loader = NULL;
    if (text_from_bytes(&text, name, bytes, size, error))
        loader = recognise(name, text.content);
    bool ok = loader ? loader(image, &text, error)
                     : error_set(error,
                                 "%s: not an image; expected ELF, Intel HEX, TI-TXT, an objdump "
                                 "listing, pmem.mem or smem.mem",
                                 name);
    text_close(&text);
    return ok;
}

bool image_load_bytes(struct image *image, const char *name, const uint8_t *bytes, size_t size,
                      struct error *error)
{
    if (size == 0)
        return error_set(error, "%s: the file is empty", name);
    size_t loaded_before = image->loaded_bytes;
    ARRAY_PUSH(image->files, (struct image_file){.name = memory_printf("%s", name)});
    struct image_file *file = &image->files.items[image->files.count - 1];

    bool ok;
    if (size >= SELFMAG && memcmp(bytes, ELFMAG, SELFMAG) == 0) {
        file->elf = memory_copy(bytes, size);
        file->elf_size = size;
        ok = elf_load(image, file, error) || error_prefix(error, "%s", name);
    } else {
        ok = load_text(image, name, bytes, size, error);
    }
    image_sort_symbols(image);
    if (ok && image->loaded_bytes == loaded_before)
        return error_set(error, "%s: the image holds no code or data", name);
    return ok;
}

bool image_load(struct image *image, const char *path, struct error *error)
{
    uint8_t *bytes;
    size_t size;
    if (!file_read(path, IMAGE_MAX_FILE_BYTES, &bytes, &size, error))
        return false;
    bool ok = image_load_bytes(image, path, bytes, size, error);
    free(bytes);
    return ok;
}

void image_free(struct image *image)
{
    for (size_t i = 0; i < image->segments.count; i++)
        free(image->segments.items[i].bytes);
    for (size_t i = 0; i < image->symbols.count; i++)
        free(image->symbols.items[i].name);
    for (size_t i = 0; i < image->files.count; i++) {
        free(image->files.items[i].name);
        free(image->files.items[i].elf);
    }
    free(image->segments.items);
    free(image->symbols.items);
    free(image->files.items);
    *image = (struct image){0};
}

bool image_read(const struct image *image, uint32_t address, uint8_t *out, size_t size)
{
    bool found = false;
    for (size_t i = 0; i < image->segments.count; i++) {
        const struct segment *segment = &image->segments.items[i];
        uint64_t start = MAX(address, segment->address);
        uint64_t end = MIN((uint64_t)address + size, (uint64_t)segment->address + segment->size);
        if (start >= end)
            continue;
        if (out)
            memcpy(out + (start - address), segment->bytes + (start - segment->address),
                   end - start);
        found = true;
    }
    return found;
}

bool image_covers(const struct image *image, uint32_t address, size_t size)
{
    return image_read(image, address, NULL, size);
}

#include "frontend/gdb/files.h"

#include <ctype.h>
#include <elf.h>
#include <string.h>

/* The protocol's own errno values and struct stat, which is big-endian. */
#define NO_SUCH_FILE "F-1,2"
#define BAD_DESCRIPTOR "F-1,9"
enum { STAT_BYTES = 64, STAT_MODE_AT = 8, STAT_SIZE_AT = 32, READ_ONLY_FILE = 0100444 };

struct path {
    char text[96];
};

/* It needs no escaping in XML, and differs from that of another file of the same name. */
static struct path path_of(const struct image *image, size_t index)
{
    const char *name = image->files.items[index].name;
    const char *slash = strrchr(name, '/');
    struct path path;
    snprintf(path.text, sizeof path.text, "/%zu/%s", index, slash ? slash + 1 : name);
    for (char *at = path.text; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("/.-", *at))
            *at = '_';
    return path;
}

/* The count of files if none is ELF. */
static size_t find_executable(const struct image *image)
{
    for (size_t i = image->files.count; i-- > 0;)
        if (image->files.items[i].elf)
            return i;
    return image->files.count;
}

void gdb_files_name_executable(const struct image *image, FILE *stream)
{
    size_t index = find_executable(image);
    if (index < image->files.count)
        fputs(path_of(image, index).text, stream);
}

static bool copy_out(const struct image_file *file, size_t offset, void *part, size_t size)
{
    if (offset > file->elf_size || size > file->elf_size - offset)
        return false;
    memcpy(part, file->elf + offset, size);
    return true;
}

static bool find_first_segment(const struct image_file *file, Elf32_Phdr *segment)
{
    Elf32_Ehdr header;
    if (!file->elf || !copy_out(file, 0, &header, sizeof header))
        return false;
    for (size_t i = 0; i < header.e_phnum; i++)
        if (copy_out(file, header.e_phoff + i * header.e_phentsize, segment, sizeof *segment) &&
            segment->p_type == PT_LOAD)
            return true;
    return false;
}

/* A library whose first segment is where it was linked is not moved at all. */
void gdb_files_list_libraries(const struct image *image, FILE *stream)
{
    Elf32_Phdr segment;
    fputs("<library-list>", stream);
    for (size_t i = 0; i < find_executable(image); i++)
        if (find_first_segment(&image->files.items[i], &segment))
            fprintf(stream, "<library name=\"%s\"><segment address=\"0x%x\"/></library>",
                    path_of(image, i).text, segment.p_vaddr);
    fputs("</library-list>", stream);
}

/* A file's descriptor is its index. */
static void open_file(const struct image *image, struct fields *request, FILE *reply)
{
    struct fields name = {request->next, memchr(request->next, ',', fields_size(request))};
    if (name.end && fields_decode_hex(&name))
        for (size_t i = 0; i < image->files.count; i++)
            if (image->files.items[i].elf && strcmp(name.next, path_of(image, i).text) == 0) {
                fprintf(reply, "F%zx", i);
                return;
            }
    fputs(NO_SUCH_FILE, reply);
}

static const struct image_file *take_descriptor(const struct image *image, struct fields *request)
{
    uint32_t index;
    bool exists = fields_take_number(request, &index) && index < image->files.count &&
                  image->files.items[index].elf;
    return exists ? &image->files.items[index] : NULL;
}

static void send_bytes(const uint8_t *bytes, size_t size, FILE *reply)
{
    fprintf(reply, "F%zx;", size);
    fwrite(bytes, 1, size, reply);
}

static void read_file(const struct image *image, struct fields *request, FILE *reply)
{
    const struct image_file *file = take_descriptor(image, request);
    uint32_t size;
    uint32_t offset;
    if (!file || !fields_take_text(request, ",") || !fields_take_range(request, &size, &offset)) {
        fputs(BAD_DESCRIPTOR, reply);
        return;
    }
    size_t start = MIN(offset, file->elf_size);
    send_bytes(file->elf + start, MIN(MIN(size, PACKET_MAX_BYTES / 2), file->elf_size - start),
               reply);
}

static void store_be32(uint8_t *bytes, uint32_t value)
{
    for (unsigned i = 0; i < sizeof value; i++)
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
}

static void describe_file(const struct image *image, struct fields *request, FILE *reply)
{
    const struct image_file *file = take_descriptor(image, request);
    if (!file) {
        fputs(BAD_DESCRIPTOR, reply);
        return;
    }
    uint8_t status[STAT_BYTES] = {0};
    store_be32(status + STAT_MODE_AT, READ_ONLY_FILE);
    store_be32(status + STAT_SIZE_AT, (uint32_t)file->elf_size);
    send_bytes(status, sizeof status, reply);
}

void gdb_files_answer(const struct image *image, struct fields *request, FILE *reply)
{
    if (fields_take_text(request, "open:"))
        open_file(image, request, reply);
    else if (fields_take_text(request, "pread:"))
        read_file(image, request, reply);
    else if (fields_take_text(request, "fstat:"))
        describe_file(image, request, reply);
    else if (fields_take_text(request, "close:"))
        fputs("F0", reply);
}

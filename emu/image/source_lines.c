#include "emu/image/source_lines.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emu/core/sorted.h"
#include "emu/image/short_addresses.h"

static const char *keep_path(struct source_lines *lines, const char *path)
{
    for (size_t i = lines->paths.count; i-- > 0;)
        if (strcmp(lines->paths.items[i], path) == 0)
            return lines->paths.items[i];
    ARRAY_PUSH(lines->paths, memory_printf("%s", path));
    return lines->paths.items[lines->paths.count - 1];
}

static void add_row(struct source_lines *lines, Dwarf_Line *row, Dwarf_Line *next)
{
    Dwarf_Addr start;
    Dwarf_Addr end;
    int number;
    bool ends_sequence;
    const char *path = dwarf_linesrc(row, NULL, NULL);
    if (!path || dwarf_lineaddr(row, &start) || dwarf_lineaddr(next, &end) ||
        dwarf_lineno(row, &number) || dwarf_lineendsequence(row, &ends_sequence))
        return;
    /* The rows of functions that the linker dropped stay behind, at addresses without code. */
    if (ends_sequence || number <= 0 || end <= start || end > UINT32_MAX ||
        !image_covers(lines->image, (uint32_t)start, 1))
        return;
    path = keep_path(lines, path);
    const char *slash = strrchr(path, strchr(path, '\\') ? '\\' : '/');
    ARRAY_PUSH(lines->rows, (struct source_line){(uint32_t)start, (uint32_t)end, (uint32_t)number,
                                                 path, slash ? slash + 1 : path});
}

static Elf_Data *find_line_section(Elf *elf)
{
    size_t names;
    if (elf_getshdrstrndx(elf, &names) != 0)
        return NULL;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        const char *name =
            gelf_getshdr(section, &header) ? elf_strptr(elf, names, header.sh_name) : NULL;
        if (name && strcmp(name, ".debug_line") == 0)
            return elf_getdata(section, NULL);
    }
    return NULL;
}

static bool read_table(const Elf_Data *section, Dwarf_Die *die, Dwarf_Lines **table, size_t *count)
{
    Dwarf_Attribute attribute;
    Dwarf_Word offset;
    Dwarf_Die unit;
    uint8_t address_size;
    if (section && section->d_buf && dwarf_diecu(die, &unit, &address_size, NULL) &&
        dwarf_formudata(dwarf_attr(die, DW_AT_stmt_list, &attribute), &offset) == 0 &&
        offset < section->d_size)
        short_addresses_rewrite((uint8_t *)section->d_buf + offset, section->d_size - offset,
                                address_size);
    return dwarf_getsrclines(die, table, count) == 0;
}

static void add_units(struct source_lines *lines, Dwarf *dwarf)
{
    const Elf_Data *section = find_line_section(dwarf_getelf(dwarf));
    Dwarf_Die die;
    for (Dwarf_CU *unit = NULL; dwarf_get_units(dwarf, unit, &unit, NULL, NULL, &die, NULL) == 0;) {
        Dwarf_Lines *table;
        size_t count;
        if (!die.addr || !read_table(section, &die, &table, &count))
            continue;
        for (size_t i = 0; i + 1 < count; i++)
            add_row(lines, dwarf_onesrcline(table, i), dwarf_onesrcline(table, i + 1));
    }
}

static void add_file(struct source_lines *lines, const struct image_file *file)
{
    /* libdw may write to what it reads, and threads share images. */
    char *copy = memory_copy(file->elf, file->elf_size);
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory(copy, file->elf_size);
    Dwarf *dwarf = elf ? dwarf_begin_elf(elf, DWARF_C_READ, NULL) : NULL;
    if (dwarf)
        add_units(lines, dwarf);
    dwarf_end(dwarf);
    elf_end(elf);
    free(copy);
}

static int compare_rows(const void *left, const void *right)
{
    const struct source_line *a = left;
    const struct source_line *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

void source_lines_load(struct source_lines *lines, const struct image *image)
{
    *lines = (struct source_lines){.image = image};
    for (size_t i = 0; i < image->files.count; i++)
        if (image->files.items[i].elf)
            add_file(lines, &image->files.items[i]);
    if (lines->rows.count)
        qsort(lines->rows.items, lines->rows.count, sizeof(struct source_line), compare_rows);
}

void source_lines_free(struct source_lines *lines)
{
    for (size_t i = 0; i < lines->paths.count; i++)
        free(lines->paths.items[i]);
    free(lines->paths.items);
    free(lines->rows.items);
    *lines = (struct source_lines){0};
}

const struct source_line *source_lines_at(const struct source_lines *lines, uint32_t address)
{
    size_t low = SORTED_COUNT_UP_TO(lines->rows, start, address);
    return low && address < lines->rows.items[low - 1].end ? &lines->rows.items[low - 1] : NULL;
}

bool source_line_is_in(const struct source_line *line, const char *file)
{
    size_t whole = strlen(line->path);
    size_t part = strlen(file);
    return part <= whole && strcmp(line->path + whole - part, file) == 0 &&
           (part == whole || line->path[whole - part - 1] == '/');
}

struct address_text source_lines_describe(const struct source_lines *lines, uint32_t address)
{
    struct address_text result;
    const struct symbol *symbol = image_symbol_at(lines->image, address);
    const struct source_line *line = source_lines_at(lines, address);
    int length;
    if (!symbol)
        length = snprintf(result.text, sizeof result.text, "0x%0*x", address > UINT16_MAX ? 8 : 4,
                          address);
    else if (symbol->address == address)
        length = snprintf(result.text, sizeof result.text, "%.100s", symbol->name);
    else
        length = snprintf(result.text, sizeof result.text, "%.100s+0x%x", symbol->name,
                          address - symbol->address);
    if (line)
        snprintf(result.text + length, sizeof result.text - (size_t)length, " (%.60s:%u)",
                 line->name, line->number);
    return result;
}

/* Listings from objdump -d, with or without -S and -t. Three kinds of line matter:
 *
 *     0000e168 g     F .text  00000034 getStateFlag       a row of the symbol table
 *     0000e168 <getStateFlag>:                            a label
 *         e168:  04 12        push r4                     bytes
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "emu/image/format.h"

enum { ADDRESS_DIGITS = 8, SYMBOL_FLAGS_WIDTH = 8, MOST_BYTES_PER_LINE = 16 };

struct listing {
    struct image *image;
    bool in_code;
    size_t table_start;
    size_t table_end;
};

static size_t count_hex_digits(const char *text)
{
    return strspn(text, "0123456789abcdefABCDEF");
}

static bool take_file_format(struct image *image, const char *format, struct error *error)
{
    if (strcasestr(format, "msp430"))
        return image_set_board(image, BOARD_ACFA, error);
    if (strcasestr(format, "littlearm"))
        return image_set_board(image, BOARD_STM32L552, error);
    return error_set(error, "wrong architecture: %.60s", format);
}

static void take_table_row(struct listing *listing, char *line)
{
    if (strlen(line) <= ADDRESS_DIGITS + SYMBOL_FLAGS_WIDTH)
        return;
    uint32_t address = (uint32_t)strtoul(line, NULL, 16);
    char kind = line[ADDRESS_DIGITS + SYMBOL_FLAGS_WIDTH - 1];
    char *rest = line + ADDRESS_DIGITS + SYMBOL_FLAGS_WIDTH;
    text_next_word(&rest); /* the section */
    const char *size_word = text_next_word(&rest);
    const char *name = strrchr(rest, ' ') ? strrchr(rest, ' ') + 1 : rest;
    uint32_t size;
    if ((kind == 'F' || kind == 'O') && size_word && *name && text_parse_hex(size_word, &size))
        image_add_symbol(listing->image, name, kind == 'F' ? address & ~1U : address, size,
                         kind == 'F');
    listing->table_end = listing->image->symbols.count;
}

static void take_label(struct listing *listing, char *line)
{
    char *name = strchr(line, '<');
    char *end = strrchr(line, '>');
    if (!name || !end || end < name || strcmp(end, ">:") != 0)
        return;
    *end = '\0';
    uint32_t address = (uint32_t)strtoul(line, NULL, 16);
    for (size_t i = listing->table_start; i < listing->table_end; i++)
        if (listing->image->symbols.items[i].address == address)
            return;
    /* Without a symbol table, every label has to pass for a function. */
    image_add_symbol(listing->image, name + 1, address, 0,
                     listing->table_end == listing->table_start);
}

/* Bytes, or Arm's halfwords and words, one space apart. A wider gap ends them. */
static size_t parse_units(const char *text, uint8_t *bytes)
{
    size_t count = 0;
    for (;;) {
        size_t digits = count_hex_digits(text);
        bool is_unit = (digits == 2 || digits == 4 || digits == 8) &&
                       (!text[digits] || isspace((unsigned char)text[digits]));
        if (!is_unit || count + digits / 2 > MOST_BYTES_PER_LINE)
            return count;
        unsigned long value = strtoul(text, NULL, 16);
        for (size_t i = 0; i < digits / 2; i++)
            bytes[count++] = (uint8_t)(value >> 8 * i);
        if (text[digits] != ' ')
            return count;
        text += digits + 1;
    }
}

static bool take_line(struct listing *listing, char *line, struct error *error)
{
    const char *format = listing->in_code ? NULL : strcasestr(line, "file format");
    if (format)
        return take_file_format(listing->image, format, error);
    if (strncasecmp(line, "Disassembly of section", strlen("Disassembly of section")) == 0) {
        listing->in_code = true;
        return true;
    }

    size_t digits = count_hex_digits(line);
    if (digits == ADDRESS_DIGITS && line[digits] == ' ') {
        (listing->in_code ? take_label : take_table_row)(listing, line);
    } else if (listing->in_code && digits && digits <= ADDRESS_DIGITS && line[digits] == ':') {
        uint8_t bytes[MOST_BYTES_PER_LINE];
        const char *units = line + digits + 1;
        size_t count = parse_units(units + strspn(units, " \t"), bytes);
        return image_add_bytes(listing->image, strtoul(line, NULL, 16), bytes, count, error);
    }
    return true;
}

bool listing_load(struct image *image, struct text *text, struct error *error)
{
    struct listing listing = {image, false, image->symbols.count, image->symbols.count};
    for (char *line; (line = text_next_line(text));)
        if (!take_line(&listing, line, error))
            return text_locate(text, error);
    return true;
}

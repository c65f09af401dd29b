/* The prototype's pmem.mem and smem.mem: $readmemh files of 16-bit words, with "@INDEX" counted
 * in words from the start of the memory. Only the file's name says which memory that is. */
#include <string.h>

#include "emu/core/bytes.h"
#include "emu/image/format.h"

struct memory {
    const char *name;
    uint32_t start;
    uint32_t words;
};

static const struct memory program_memory = {"pmem", 0xe000, 0x1000};
static const struct memory tcb_rom = {"smem", 0xa000, 0x2000};

static const struct memory *memory_named_by(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    bool is_program = strcasestr(name, program_memory.name);
    bool is_rom = strcasestr(name, tcb_rom.name);
    if (is_program == is_rom)
        return NULL;
    return is_rom ? &tcb_rom : &program_memory;
}

static bool take_word(struct image *image, const struct memory *memory, const char *word,
                      uint32_t *index, struct error *error)
{
    uint32_t value;
    if (!text_parse_hex(word + (*word == '@'), &value) || value > UINT16_MAX)
        return error_set(error, "'%.20s' is not a 16-bit word in hex", word);
    if (*word == '@') {
        *index = value;
        return true;
    }
    if (*index >= memory->words)
        return error_set(error, "%s holds only %u words", memory->name, memory->words);
    uint8_t bytes[2];
    store_le16(bytes, (uint16_t)value);
    return image_add_bytes(image, memory->start + 2 * (*index)++, bytes, sizeof bytes, error);
}

bool verilog_mem_load(struct image *image, struct text *text, struct error *error)
{
    const struct memory *memory = memory_named_by(text->name);
    if (!memory)
        return error_set(error, "%s: the name must say which memory this is: pmem or smem",
                         text->name);
    uint32_t index = 0;
    for (char *line; (line = text_next_line(text));) {
        char *comment = strstr(line, "//");
        if (comment)
            *comment = '\0';
        for (char *word; (word = text_next_word(&line));)
            if (!take_word(image, memory, word, &index, error))
                return text_locate(text, error);
    }
    if (index != memory->words)
        return text_fail(text, error, "truncated: it ends at word %u of %u", index, memory->words);
    return image_set_board(image, BOARD_ACFA, error) || error_prefix(error, "%s", text->name);
}

/* TI-TXT: "@ADDRESS", then bytes in hex, and "q" at the end. */
#include <strings.h>

#include "emu/image/format.h"

static bool take_word(struct image *image, const char *word, uint32_t *address, struct error *error)
{
    if (*word == '@')
        return text_parse_hex(word + 1, address) ||
               error_set(error, "'%.20s' is not an address", word);
    uint32_t value;
    if (!text_parse_hex(word, &value) || value > UINT8_MAX)
        return error_set(error,
                         "'%.20s' is not a byte in hex (the prototype's memory files must be "
                         "named pmem.mem and smem.mem)",
                         word);
    uint8_t byte = (uint8_t)value;
    return image_add_bytes(image, (*address)++, &byte, 1, error);
}

bool ti_txt_load(struct image *image, struct text *text, struct error *error)
{
    uint32_t address = 0;
    bool ended = false;
    for (char *line; (line = text_next_line(text));) {
        for (char *word; (word = text_next_word(&line));) {
            ended = strcasecmp(word, "q") == 0;
            if (!ended && !take_word(image, word, &address, error))
                return text_locate(text, error);
        }
    }
    return ended || text_fail(text, error, "truncated: the closing 'q' is missing");
}

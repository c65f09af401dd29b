#include "speccfa/subpaths.h"

#include <string.h>
#include <strings.h>

#include "emu/core/memory.h"
#include "speccfa/blockmem.h"
#include "speccfa/entry.h"

enum { SUBPATH_FILE_MAX_BYTES = 4 << 20, SECURE_BLOCKMEM_BYTES = 4096 };

uint32_t subpaths_bytes(const struct subpaths *subpaths)
{
    uint32_t bytes = 0;
    for (uint32_t i = 0; i < subpaths->count; i++)
        bytes += 2 + 4 * subpaths->paths[i].length;
    return bytes;
}

uint32_t subpaths_capacity(enum board_id board)
{
    return board == BOARD_ACFA ? BLOCKMEM_BYTES : SECURE_BLOCKMEM_BYTES;
}

/* The authors' tools put headings, rules and progress lines around their sub-paths. */
static bool is_tool_heading(const char *line)
{
    static const char *const phrases[] = {"Calculated Subpaths",
                                          "Final program subpaths",
                                          "Total Frequency",
                                          "Total Size",
                                          "______",
                                          "Fetching logs from",
                                          "Parsing logs for",
                                          "Calculating appropriate"};
    for (size_t i = 0; i < COUNT_OF(phrases); i++)
        if (strcasestr(line, phrases[i]))
            return true;
    return line[strspn(line, "0123456789/")] == '\0' && strchr(line, '/');
}

/* They also number each sub-path ("3:") or give its frequency ("41.96 - "). */
static char *skip_tool_prefix(char *line)
{
    char *after = line + strspn(line, "0123456789.");
    if (after != line && *after == ':')
        return after + 1;
    char *dash = strstr(line, " - ");
    return dash && after != line ? dash + strlen(" - ") : line;
}

static bool check_entry(enum board_id board, uint32_t entry, const char *word, struct error *error)
{
    if (entry_is_id(entry))
        return error_set(error, "'%.20s' is a sub-path ID; sub-paths cannot nest", word);
    if (board == BOARD_ACFA && entry <= UINT16_MAX)
        return error_set(error, "'%.20s' is one address; an acfa entry is two, as in e13ce132",
                         word);
    if (board == BOARD_ACFA && entry_source(entry) < ENTRY_TCB_FIRST)
        return error_set(error, "'%.20s' is no acfa transfer: its source is below a000", word);
    if (board == BOARD_STM32L552 && entry != ENTRY_LAST_RETURN &&
        (entry <= UINT16_MAX || entry >= ENTRY_TCB_FIRST * 0x10000U))
        return error_set(error, "'%.20s' is no stm32l552 destination, such as 8040238", word);
    return true;
}

static bool parse_line(struct subpath *subpath, char *line, enum board_id board,
                       struct error *error)
{
    subpath->length = 0;
    for (char *word; (word = text_next_word(&line));) {
        uint32_t entry;
        if (!text_parse_hex(word, &entry))
            return error_set(error, "'%.20s' is not an entry of up to 8 hex digits", word);
        if (!check_entry(board, entry, word, error))
            return false;
        if (subpath->length == SUBPATH_MAX_LENGTH)
            return error_set(error, "a sub-path can have at most %d entries", SUBPATH_MAX_LENGTH);
        subpath->entries[subpath->length++] = entry;
    }
    return true;
}

static bool append(struct subpaths *subpaths, const struct subpath *subpath, enum board_id board,
                   struct error *error)
{
    if (subpaths->count == SUBPATHS_MAX)
        return error_set(error, "more than %d sub-paths; choose some with --first", SUBPATHS_MAX);
    subpaths->paths[subpaths->count++] = *subpath;
    if (subpaths_bytes(subpaths) > subpaths_capacity(board))
        return error_set(error, "the sub-paths overflow BlockMem: the first %u need %u bytes of %u",
                         subpaths->count, subpaths_bytes(subpaths), subpaths_capacity(board));
    return true;
}

bool subpaths_parse(struct subpaths *subpaths, struct text *text, enum board_id board,
                    uint32_t first, struct error *error)
{
    memset(subpaths, 0, sizeof *subpaths);
    for (char *line; (line = text_next_line(text));) {
        text_strip_comment(line);
        struct subpath subpath = {0};
        if (is_tool_heading(line))
            continue;
        if (!parse_line(&subpath, skip_tool_prefix(line), board, error))
            return text_locate(text, error);
        if (subpath.length && subpaths->count < first && !append(subpaths, &subpath, board, error))
            return text_locate(text, error);
    }
    if (first != SUBPATHS_ALL && subpaths->count < first)
        return error_set(error, "%s: holds %u sub-paths, fewer than the %u asked for", text->name,
                         subpaths->count, first);
    return true;
}

bool subpaths_load(struct subpaths *subpaths, const char *path, enum board_id board, uint32_t first,
                   struct error *error)
{
    struct text text;
    if (!text_open(&text, path, SUBPATH_FILE_MAX_BYTES, error))
        return false;
    bool ok = subpaths_parse(subpaths, &text, board, first, error);
    text_close(&text);
    return ok;
}

void subpaths_print(const struct subpaths *subpaths, enum board_id board, FILE *stream)
{
    for (uint32_t i = 0; i < subpaths->count; i++) {
        const struct subpath *subpath = &subpaths->paths[i];
        for (uint32_t j = 0; j < subpath->length; j++)
            fprintf(stream, board == BOARD_ACFA ? "%08x%c" : "%x%c", subpath->entries[j],
                    j + 1 < subpath->length ? ' ' : '\n');
    }
}

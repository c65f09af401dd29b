#include "cfa/log/cflog.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cfa/log/folder.h"
#include "emu/core/file.h"
#include "speccfa/entry.h"

/* Entries have 7 or 8 digits; the two numbers that close an acfa slice have fewer. */
enum { TRAILER_MAX_DIGITS = 6 };

void cflog_add_slice(struct cflog *log, const uint32_t *entries, size_t count)
{
    ARRAY_RESERVE(log->entries, log->entries.count + count);
    if (count)
        memcpy(log->entries.items + log->entries.count, entries, count * sizeof *entries);
    log->entries.count += count;
    ARRAY_PUSH(log->slices, log->entries.count);
}

struct slice cflog_slice(const struct cflog *log, size_t index)
{
    size_t start = index ? log->slices.items[index - 1] : 0;
    return (struct slice){log->entries.items + start, log->slices.items[index] - start};
}

void cflog_free(struct cflog *log)
{
    free(log->entries.items);
    free(log->slices.items);
    *log = (struct cflog){0};
}

static enum board_id board_of_entries(const uint32_t *entries, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (entries[i] == ENTRY_LAST_RETURN || entries[i] >= ENTRY_COUNT)
            return BOARD_STM32L552;
        if (entry_source(entries[i]) >= ENTRY_TCB_FIRST)
            return BOARD_ACFA;
        if (!entry_is_id(entries[i]) && entry_source(entries[i]))
            return BOARD_STM32L552;
    }
    return BOARD_UNKNOWN;
}

static bool parse_trailer_number(const char *word, uint64_t *number)
{
    if (word && word[0] == '0' && (word[1] == 'x' || word[1] == 'X'))
        word += 2;
    return word && strlen(word) <= TRAILER_MAX_DIGITS && text_parse_number(word, number);
}

/* Takes the pointer and the count off the end of an acfa slice, and checks them. */
static bool take_trailer(struct cflog *log, size_t count, const char *const last_words[2],
                         enum board_id *board, struct error *error)
{
    uint64_t pointer = 0;
    uint64_t stated = 0;
    bool has_trailer = parse_trailer_number(last_words[0], &pointer) &&
                       parse_trailer_number(last_words[1], &stated);
    bool fits = has_trailer && stated == count - 2 && pointer == 2 * stated;
    if (!fits && (*board == BOARD_STM32L552 || (!has_trailer && *board == BOARD_UNKNOWN)))
        return true;
    if (!has_trailer)
        return error_set(error, "truncated: an acfa slice ends with its pointer and entry count");
    if (!fits)
        return error_set(error, "the slice has %zu entries, but its last lines say %s words and %s",
                         count - 2, last_words[0], last_words[1]);
    log->entries.count -= 2;
    *board = BOARD_ACFA;
    return true;
}

bool cflog_parse_slice(struct cflog *log, struct text *text, struct error *error)
{
    size_t start = log->entries.count;
    const char *last_words[2] = {NULL, NULL};
    ARRAY_RESERVE(log->entries, start);
    for (char *line; (line = text_next_line(text));) {
        for (char *word; (word = text_next_word(&line));) {
            uint32_t entry;
            if (!text_parse_hex(word, &entry))
                return text_fail(text, error, "'%.20s' is not an entry of up to 8 hex digits",
                                 word);
            if (log->entries.count == CFLOG_MAX_ENTRIES)
                return text_fail(text, error, "the log is over the limit of %d entries",
                                 CFLOG_MAX_ENTRIES);
            ARRAY_PUSH(log->entries, entry);
            last_words[0] = last_words[1];
            last_words[1] = word;
        }
    }

    size_t count = log->entries.count - start;
    enum board_id board = board_of_entries(log->entries.items + start, count);
    if (!take_trailer(log, count, last_words, &board, error))
        return text_locate(text, error);
    if (board != BOARD_UNKNOWN && log->board != BOARD_UNKNOWN && board != log->board)
        return error_set(error, "%s: a slice from %s in a log from %s", text->name,
                         board_name(board), board_name(log->board));
    if (board != BOARD_UNKNOWN)
        log->board = board;
    ARRAY_PUSH(log->slices, log->entries.count);
    return true;
}

static bool load_slice(struct cflog *log, const char *path, struct error *error)
{
    struct text text;
    if (!text_open(&text, path, FILE_MAX_BYTES, error))
        return false;
    bool ok = cflog_parse_slice(log, &text, error);
    text_close(&text);
    return ok;
}

static bool load_folder(struct cflog *log, const char *folder, struct error *error)
{
    struct slice_files files;
    bool ok = slice_files_list(&files, folder, error) && slice_files_check(&files, folder, error);
    for (size_t i = 0; ok && i < files.list.count; i++) {
        char *path = memory_printf("%s/%s", folder, files.list.items[i].name);
        ok = load_slice(log, path, error);
        free(path);
    }
    slice_files_free(&files);
    return ok;
}

bool cflog_load(struct cflog *log, const char *path, struct error *error)
{
    *log = (struct cflog){0};
    struct stat status;
    bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    if (!(is_folder ? load_folder : load_slice)(log, path, error))
        return false;
    /* An acfa slice always shows itself by its last two lines. */
    if (log->board == BOARD_UNKNOWN)
        log->board = BOARD_STM32L552;
    return true;
}

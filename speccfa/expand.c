#include "speccfa/expand.h"

#include "speccfa/entry.h"

/* No acfa code runs from the peripheral space, so such a "source" is the top of a count. */
enum { ACFA_LOWEST_CODE = 0x0800 };

struct expander expander_start(enum board_id board, const struct subpaths *subpaths,
                               const uint32_t *entries, size_t count)
{
    return (struct expander){
        .board = board, .subpaths = subpaths, .entries = entries, .count = count};
}

static bool is_record(enum board_id board, uint32_t entry)
{
    if (board != BOARD_ACFA)
        return entry == ENTRY_LAST_RETURN;
    return entry_is_tcb_record(entry) &&
           (entry == ENTRY_RESET || entry_source(entry) >= ACFA_LOWEST_CODE);
}

static bool is_bare_count(enum board_id board, uint32_t entry)
{
    return board == BOARD_ACFA ? entry_source(entry) < ACFA_LOWEST_CODE : entry >= ENTRY_COUNT;
}

/* acfa's counts carry no tag. What follows an ID is a count unless it could be a transfer from an
 * instruction in program memory, another ID, or one of the resets that end a slice. */
static bool count_follows(const struct expander *expander)
{
    if (expander->position == expander->count)
        return false;
    uint32_t entry = expander->entries[expander->position];
    if (expander->board != BOARD_ACFA)
        return entry >= ENTRY_COUNT;
    if (entry == ENTRY_RESET)
        return expander->position + 1 < expander->count &&
               expander->entries[expander->position + 1] != ENTRY_RESET;
    uint16_t source = entry_source(entry);
    return !entry_is_id(entry) && (source < ENTRY_PROGRAM_START || source % 2);
}

static bool take_subpath(struct expander *expander, struct stretch *stretch, struct error *error)
{
    uint32_t id = *stretch->entries - ENTRY_ID;
    uint32_t index = expander->board == BOARD_ACFA ? id - 1 : id;
    uint32_t known = expander->subpaths ? expander->subpaths->count : 0;
    if (index >= known)
        return error_set(error, "entry %zu is the ID of sub-path %u, but %u sub-paths were given",
                         stretch->position + 1, index + 1, known);

    stretch->kind = STRETCH_SUBPATH;
    stretch->subpath = index;
    stretch->entries = expander->subpaths->paths[index].entries;
    stretch->length = expander->subpaths->paths[index].length;
    if (count_follows(expander)) {
        uint32_t count = expander->entries[expander->position++];
        stretch->times = expander->board == BOARD_ACFA ? count : count - ENTRY_COUNT;
    }
    return stretch->times > 0 ||
           error_set(error, "entry %zu is a count of zero", stretch->position + 2);
}

static bool is_plain(enum board_id board, uint32_t entry)
{
    return !entry_is_id(entry) && !is_record(board, entry) && !is_bare_count(board, entry);
}

bool expander_next(struct expander *expander, struct stretch *stretch, struct error *error)
{
    if (expander->failed || expander->position == expander->count)
        return false;
    size_t start = expander->position++;
    uint32_t entry = expander->entries[start];
    *stretch = (struct stretch){
        .entries = expander->entries + start, .length = 1, .times = 1, .position = start};

    if (entry_is_id(entry)) {
        expander->failed = !take_subpath(expander, stretch, error);
    } else if (is_record(expander->board, entry)) {
        stretch->kind = STRETCH_RECORD;
    } else if (is_bare_count(expander->board, entry)) {
        error_format(error, "entry %zu (%08x) is a count with no ID before it%s", start + 1, entry,
                     expander->board == BOARD_ACFA ? " (erratum E2)" : "");
        expander->failed = true;
    } else {
        while (expander->position < expander->count &&
               is_plain(expander->board, expander->entries[expander->position]))
            expander->position++;
        stretch->length = expander->position - start;
    }
    return !expander->failed;
}

#include "speccfa/expand.h"

#include <string.h>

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
    return board == BOARD_ACFA && entry_is_tcb_record(entry) &&
           (entry == ENTRY_RESET || entry_source(entry) >= ACFA_LOWEST_CODE);
}

static bool is_bare_count(enum board_id board, uint32_t entry)
{
    return board == BOARD_ACFA ? entry_source(entry) < ACFA_LOWEST_CODE : entry >= ENTRY_COUNT;
}

/* acfa's counts carry no tag. What follows an ID is a count unless it could be a transfer from an
 * instruction in program memory, another ID, or one of the resets that end a slice. */
static inline bool count_follows(const struct expander *expander)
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

static uint32_t index_of(const struct expander *expander, uint32_t id_entry)
{
    return id_entry - ENTRY_ID - (expander->board == BOARD_ACFA);
}

static uint32_t known_subpaths(const struct expander *expander)
{
    return expander->subpaths ? expander->subpaths->count : 0;
}

static inline uint32_t take_times(struct expander *expander)
{
    if (!count_follows(expander))
        return 1;
    uint32_t count = expander->entries[expander->position++];
    return expander->board == BOARD_ACFA ? count : count - ENTRY_COUNT;
}

static bool take_subpath(struct expander *expander, struct stretch *stretch, struct error *error)
{
    uint32_t index = index_of(expander, *stretch->entries);
    uint32_t known = known_subpaths(expander);
    if (index >= known)
        return error_set(error, "entry %zu is the ID of sub-path %u, but %u sub-paths were given",
                         stretch->position + 1, index + 1, known);

    stretch->kind = STRETCH_SUBPATH;
    stretch->subpath = index;
    stretch->entries = expander->subpaths->paths[index].entries;
    stretch->length = expander->subpaths->paths[index].length;
    stretch->times = take_times(expander);
    return stretch->times > 0 ||
           error_set(error, "entry %zu is a count of zero", stretch->position + 2);
}

#define IN_PROGRAM ((uint32_t)ENTRY_PROGRAM_START << 16 | ENTRY_PROGRAM_START)

static inline bool is_plain(enum board_id board, uint32_t entry)
{
    if (board == BOARD_ACFA && (entry & IN_PROGRAM) == IN_PROGRAM)
        return true;
    return !entry_is_id(entry) && !is_record(board, entry) && !is_bare_count(board, entry);
}

/* On acfa, eight transfers within program memory are told at a glance. */
static size_t end_of_plain(struct expander expander)
{
    const uint32_t *entries = expander.entries;
    size_t end = expander.position;
    for (; expander.board == BOARD_ACFA && end + 8 <= expander.count; end += 8) {
        uint32_t common = IN_PROGRAM;
        for (size_t i = 0; i < 8; i++)
            common &= entries[end + i];
        if (common != IN_PROGRAM)
            break;
    }
    while (end < expander.count && is_plain(expander.board, entries[end]))
        end++;
    return end;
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
        expander->position = end_of_plain(*expander);
        stretch->length = expander->position - start;
    }
    return !expander->failed;
}

/* `count` of the `available` transfers are passes through the sub-path. */
static inline bool repeats(const uint32_t *transfers, size_t count, size_t available,
                           const struct subpath *subpath)
{
    enum { LANES = 8 };
    uint32_t difference = 0;
    /* A loop of fixed length becomes a few vector instructions, with no branch to mispredict. */
    if (subpath->length <= LANES && available >= LANES) {
        for (int32_t i = 0; i < LANES; i++)
            difference |=
                (transfers[i] ^ subpath->entries[i]) & -(uint32_t)(i < (int32_t)subpath->length);
    } else {
        for (size_t i = 0; i < subpath->length; i++)
            difference |= transfers[i] ^ subpath->entries[i];
    }
    for (size_t i = subpath->length; i < count; i++)
        difference |= transfers[i] ^ transfers[i - subpath->length];
    return difference == 0;
}

bool expander_gives(struct expander expander, const uint32_t *transfers, size_t count)
{
    const uint32_t *end = transfers + count;
    while (expander.position < expander.count) {
        uint32_t entry = expander.entries[expander.position++];
        size_t length = 1;
        if (is_plain(expander.board, entry)) {
            if (transfers == end || *transfers != entry)
                return false;
        } else if (entry_is_id(entry) && index_of(&expander, entry) < known_subpaths(&expander)) {
            const struct subpath *subpath = &expander.subpaths->paths[index_of(&expander, entry)];
            length = (size_t)subpath->length * take_times(&expander);
            if (length == 0 || length > (size_t)(end - transfers) ||
                !repeats(transfers, length, (size_t)(end - transfers), subpath))
                return false;
        } else if (!entry_is_id(entry) && is_record(expander.board, entry)) {
            /* A record opens a slice, and without sub-paths all the rest is plain. */
            length = end_of_plain(expander) - expander.position;
            if (length > (size_t)(end - transfers) ||
                memcmp(transfers, expander.entries + expander.position, length * sizeof entry) != 0)
                return false;
            expander.position += length;
        } else {
            return false;
        }
        transfers += length;
    }
    return transfers == end;
}

#include "tests/select/streams.h"

#include "emu/core/random.h"
#include "speccfa/entry.h"
#include "tests/support/test.h"

uint32_t transfer_of(enum board_id board, char letter)
{
    uint32_t index = (uint32_t)(letter - 'a');
    if (board == BOARD_STM32L552)
        return 0x8040200 + 8 * index;
    /* Each lands on the source of the next letter, so that some slices take a last entry. */
    return entry_make((uint16_t)(0xe100 + 8 * index), (uint16_t)(0xe108 + 8 * index));
}

void recording_append(struct recording *recording, const char *letters, unsigned times)
{
    for (unsigned i = 0; i < times; i++)
        for (const char *letter = letters; *letter; letter++)
            ARRAY_PUSH(recording->transfers, transfer_of(recording->board, *letter));
}

struct recording recording_of(enum board_id board, const char *letters)
{
    struct recording recording = {.board = board};
    recording_append(&recording, letters, 1);
    return recording;
}

struct recording random_recording(enum board_id board, size_t length, uint64_t *random)
{
    char phrases[6][8] = {{0}};
    uint32_t alphabet = 2 + random_below(random, 10);
    for (size_t i = 0; i < COUNT_OF(phrases); i++)
        for (uint32_t at = 1 + random_below(random, sizeof phrases[0] - 1); at-- > 0;)
            phrases[i][at] = (char)('a' + random_below(random, alphabet));

    struct recording recording = recording_of(board, "");
    while (recording.transfers.count < length) {
        const char *phrase = phrases[random_below(random, COUNT_OF(phrases))];
        recording_append(&recording, phrase, random_below(random, 4) ? 1 : random_below(random, 9));
    }
    return recording;
}

const char *spell(enum board_id board, const struct subpaths *subpaths)
{
    const char *text = "";
    for (uint32_t i = 0; i < subpaths->count; i++) {
        text = format("%s%s", text, i ? " " : "");
        for (uint32_t at = 0; at < subpaths->paths[i].length; at++) {
            char letter = 'a';
            while (transfer_of(board, letter) != subpaths->paths[i].entries[at])
                letter++;
            text = format("%s%c", text, letter);
        }
    }
    return text;
}

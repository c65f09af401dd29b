/* The words, numbers and data on a line of a scenario. Each function reads from *line and moves it
 * on; the text itself is never changed, so a line can be read again when its step is due.
 *
 *     value    42  0x2a  dispense+4  end(beep)-2  @cflog  $sp  [settings+8]  (a - b) / 2
 *     data     "text"  0a  byte(V)  u16(V)  u32(V)  word(V)  code(V)  length, each with *COUNT */
#pragma once

#include "emu/boards/machine.h"

/* What names mean. */
struct scope {
    enum board_id board;
    const struct image *image;
    struct machine *machine; /* NULL before there is one */
    bool is_rehearsal;       /* only the form is checked: memory and registers read as 1 */
};

enum { DATA_MAX_BYTES = 4096, WORD_MAX_BYTES = 128 };

struct data {
    size_t size;
    uint8_t bytes[DATA_MAX_BYTES];
};

struct word {
    char text[WORD_MAX_BYTES];
};

bool value_at_end(const char **line);
bool value_expect_end(const char **line, struct error *error);

/* Up to the next space; empty at the end of the line. */
struct word value_take_word(const char **line);
/* Moves on only if the next word is this one. */
bool value_skip_word(const char **line, const char *word);
/* One of `names`, which ends in NULL. `kind` is what messages call it. */
bool value_take_choice(const char **line, const char *const *names, const char *kind, size_t *index,
                       struct error *error);
/* A plain number. */
bool value_take_number(const char **line, uint64_t *number, struct error *error);

/* Arithmetic is modulo 2^32. Outside brackets a space ends the value. */
bool value_take(const struct scope *scope, const char **line, uint32_t *value, struct error *error);
/* The same, for a value that must lie in the board's address space. */
bool value_take_address(const struct scope *scope, const char **line, uint32_t *address,
                        struct error *error);

/* The rest of the line, which must make at least one byte. */
bool value_take_data(const struct scope *scope, const char **line, struct data *data,
                     struct error *error);

static inline unsigned value_word_bytes(enum board_id board)
{
    return board == BOARD_ACFA ? 2 : 4;
}

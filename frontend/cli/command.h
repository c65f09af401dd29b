/* A command of cfasim. It describes its flags in tables, from which come the parser, the help,
 * the manual page and the shell completion. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/memory.h"

enum exit_status {
    EXIT_OK = 0,
    EXIT_NEGATIVE = 1, /* rejected, different or undetected */
    EXIT_BAD_INPUT = 2,
    EXIT_UNFINISHED = 3,
};

enum flag_kind {
    FLAG_SWITCH, /* bool */
    FLAG_TEXT,   /* const char * */
    FLAG_NUMBER, /* uint64_t, from `least` to `most` */
    FLAG_CHOICE, /* unsigned: an index into `choices` */
    FLAG_BOARD,  /* enum board_id */
    FLAG_LIST,   /* struct word_list: the flag may be repeated */
};

enum { WORD_LIST_MAX = 256 };

struct word_list {
    size_t count;
    const char *words[WORD_LIST_MAX];
};

struct flag {
    const char *name;  /* "--out"; NULL ends a table */
    const char *value; /* "DIR"; NULL for a switch */
    const char *help;
    enum flag_kind kind;
    size_t offset; /* of the field that receives it */
    uint64_t least;
    uint64_t most;
    const char *const *choices;
};

/* A table whose offsets are relative to a member of the command's settings. */
struct flag_group {
    const struct flag *flags;
    size_t offset;
};

enum { COMMAND_MAX_GROUPS = 4 };

struct command {
    const char *name;
    const char *operands; /* "LOGDIR LOGDIR" */
    const char *summary;
    const char *example; /* a whole command line */
    struct flag_group groups[COMMAND_MAX_GROUPS];
    size_t least_operands;
    size_t most_operands;
    const void *defaults; /* the settings before any flag; NULL for zeroes */
    size_t settings_size;
    /* A status of EXIT_BAD_INPUT or above has its message, if any, printed from `error`. */
    enum exit_status (*run)(void *settings, const struct word_list *operands, struct error *error);
};

#define EACH_FLAG(command, flag)                                                                   \
    for (size_t group = 0; group < COMMAND_MAX_GROUPS; group++)                                    \
        for (const struct flag *(flag) = (command)->groups[group].flags; (flag) && (flag)->name;   \
             (flag)++)

/* In alphabetical order; ends in NULL. */
extern const struct command *const commands[];

const struct command *command_find(const char *name, struct error *error);
bool command_parse(const struct command *command, int count, char **arguments, void *settings,
                   struct word_list *operands, struct error *error);

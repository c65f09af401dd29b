/* The text of source files: the bundled firmware's from the bundle, and a user's from the disk. */
#pragma once

#include "emu/core/board_id.h"
#include "emu/core/text.h"
#include "emu/image/source_lines.h"

struct source_text_line {
    const char *text;
    bool starts_in_comment;
};

struct source_file {
    char *path;
    struct text text;
    ARRAY(struct source_text_line) lines; /* none if the file cannot be read */
};

/* All zeroes is empty. */
struct source_files {
    ARRAY(struct source_file) files;
};

/* The file that a line is in; valid until the next call. */
const struct source_file *source_files_get(struct source_files *files, enum board_id board,
                                           const struct source_line *line);
void source_files_free(struct source_files *files);

/* `line` may be NULL. */
bool source_line_same(const struct source_line *line, const char *path, uint32_t number);

enum token_kind { TOKEN_PLAIN, TOKEN_KEYWORD, TOKEN_LITERAL, TOKEN_COMMENT };

/* Moves past the next piece of a line of C, which must not be at its end. */
enum token_kind source_take_token(const char **text, bool *in_comment);

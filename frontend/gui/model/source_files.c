#include "frontend/gui/model/source_files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "emu/image/bundle.h"

enum { MAX_SOURCE_BYTES = 4 << 20 };

static const char *const keywords[] = {
    "bool",   "break", "case",    "char",     "const",  "continue", "default",
    "do",     "else",  "enum",    "false",    "for",    "goto",     "if",
    "inline", "int",   "long",    "return",   "sizeof", "static",   "struct",
    "switch", "true",  "typedef", "unsigned", "void",   "volatile", "while"};

static enum token_kind take_word(const char **text)
{
    const char *start = *text;
    while (isalnum((unsigned char)**text) || **text == '_')
        ++*text;
    size_t length = (size_t)(*text - start);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strlen(keywords[i]) == length && memcmp(keywords[i], start, length) == 0)
            return TOKEN_KEYWORD;
    return isdigit((unsigned char)*start) ? TOKEN_LITERAL : TOKEN_PLAIN;
}

enum token_kind source_take_token(const char **text, bool *in_comment)
{
    const char *start = *text;
    if (*in_comment || strncmp(start, "/*", 2) == 0) {
        const char *end = strstr(*in_comment ? start : start + 2, "*/");
        *in_comment = !end;
        *text = end ? end + 2 : strchr(start, '\0');
        return TOKEN_COMMENT;
    }
    if (strncmp(start, "//", 2) == 0) {
        *text = strchr(start, '\0');
        return TOKEN_COMMENT;
    }
    if (*start == '"' || *start == '\'') {
        const char *at = start + 1;
        while (*at && *at != *start)
            at += at[0] == '\\' && at[1] ? 2 : 1;
        *text = *at ? at + 1 : at;
        return TOKEN_LITERAL;
    }
    if (isalnum((unsigned char)*start) || *start == '_')
        return take_word(text);
    do
        ++*text;
    while ((**text & 0xc0) == 0x80); /* the rest of a UTF-8 character */
    return TOKEN_PLAIN;
}

static bool open_bundled(struct text *text, const char *path, const struct bundle_file *file)
{
    struct error error;
    return file && text_from_bytes(text, path, file->bytes, file->size, &error);
}

/* An image names the path, so it may be anything, such as a pipe that would never end. */
static bool open_on_disk(struct text *text, const char *path)
{
    struct stat status;
    struct error error;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           text_open(text, path, MAX_SOURCE_BYTES, &error);
}

static bool open_source(struct text *text, enum board_id board, const char *path, const char *name)
{
    const char *relative = path;
    while (strncmp(relative, "./", 2) == 0)
        relative += 2;
    return open_bundled(text, path, bundle_find("source/%s", relative)) ||
           open_on_disk(text, path) || open_bundled(text, path, bundle_find("sdk/%s", name)) ||
           open_bundled(text, path, bundle_find("%s/sdk/%s", board_name(board), name));
}

static void split_lines(struct source_file *file)
{
    bool in_comment = false;
    for (char *rest = file->text.content; rest && *rest;) {
        const char *line = strsep(&rest, "\n");
        ARRAY_PUSH(file->lines, (struct source_text_line){line, in_comment});
        while (*line)
            source_take_token(&line, &in_comment);
    }
}

const struct source_file *source_files_get(struct source_files *files, enum board_id board,
                                           const struct source_line *line)
{
    for (size_t i = 0; i < files->files.count; i++)
        if (strcmp(files->files.items[i].path, line->path) == 0)
            return &files->files.items[i];

    struct source_file file = {.path = memory_printf("%s", line->path)};
    if (open_source(&file.text, board, file.path, line->name))
        split_lines(&file);
    ARRAY_PUSH(files->files, file);
    return &files->files.items[files->files.count - 1];
}

void source_files_free(struct source_files *files)
{
    for (size_t i = 0; i < files->files.count; i++) {
        struct source_file *file = &files->files.items[i];
        text_close(&file->text);
        free(file->lines.items);
        free(file->path);
    }
    free(files->files.items);
}

bool source_line_same(const struct source_line *line, const char *path, uint32_t number)
{
    return line && line->number == number && strcmp(line->path, path) == 0;
}

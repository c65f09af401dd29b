/* The one reader of text input. It hides how a file was saved: UTF-8 or UTF-16, a byte-order
 * mark, any line ending, blank lines and spaces at either end of a line.
 *
 *     for (char *line; (line = text_next_line(&text));)
 *         for (char *word; (word = text_next_word(&line));)
 *             if (!text_parse_hex(word, &value))
 *                 return text_fail(&text, error, "'%s' is not hex", word);
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "emu/core/error.h"

struct text {
    const char *name; /* borrowed */
    unsigned line;    /* of the line last returned, from 1 */
    char *content;    /* UTF-8 with "\n" line ends; cut up as it is read */
    char *next;
};

bool text_open(struct text *text, const char *path, size_t limit, struct error *error);
bool text_from_bytes(struct text *text, const char *name, const void *bytes, size_t size,
                     struct error *error);
void text_close(struct text *text);

/* The next line that is not blank, trimmed; NULL at the end. */
char *text_next_line(struct text *text);

/* Cuts the line at a '#' that is outside double quotes. */
void text_strip_comment(char *line);

/* Takes the next word off *line; NULL at its end. Spaces, tabs, commas, semicolons, quotes and
 * square brackets all separate words. */
char *text_next_word(char **line);

/* Takes the rest of *line as bytes: hex pairs and "quoted text" with \n \r \t \\ \" \xNN, in any
 * mix. The bytes overwrite the line, which they never outgrow. */
bool text_take_bytes(char **line, uint8_t **bytes, size_t *count, struct error *error);

/* Hex with or without 0x, in either case. */
bool text_parse_hex(const char *word, uint32_t *value);
/* Decimal, or hex after 0x. Underscores may group the digits. */
bool text_parse_number(const char *word, uint64_t *value);
/* 0 to 15, or -1. */
int text_hex_digit(char character);

/* Sets "NAME:LINE: message" and is false. */
#define text_fail(text, error, ...) (error_format(error, __VA_ARGS__), text_locate(text, error))
/* Puts "NAME:LINE: " before a message that is already set, and is false. */
#define text_locate(text, error) error_prefix(error, "%s:%u", (text)->name, (text)->line)

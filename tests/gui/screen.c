#include "tests/gui/screen.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>

#include "emu/core/file.h"

static char *take_field(char **row)
{
    char *field = strsep(row, "\t");
    require(field, "a row of the transcript is too short");
    return field;
}

static int take_number(char **row)
{
    return (int)strtol(take_field(row), NULL, 10);
}

static struct item read_item(char *row)
{
    struct item item = {.section = take_field(&row)};
    item.is_text = strcmp(take_field(&row), "text") == 0;
    item.x = take_number(&row);
    item.y = take_number(&row);
    item.width = take_number(&row);
    item.height = take_number(&row);
    item.text = take_field(&row);
    return item;
}

void screen_read(struct screen *screen, const char *path)
{
    struct error error;
    uint8_t *bytes;
    size_t size;
    assert_ok(file_read(path, FILE_MAX_BYTES, &bytes, &size, &error), error);
    free(screen->content);
    screen->items.count = 0;
    char *rest = screen->content = (char *)bytes;
    char *header = strsep(&rest, "\n");
    assert_string_equal(take_field(&header), "cfasim-window");
    assert_int_equal(take_number(&header), 1);
    screen->width = take_number(&header);
    screen->height = take_number(&header);
    screen->pointer_x = take_number(&header);
    while (rest && *rest)
        ARRAY_PUSH(screen->items, read_item(strsep(&rest, "\n")));
}

void screen_free(struct screen *screen)
{
    free(screen->content);
    free(screen->items.items);
    *screen = (struct screen){0};
}

bool item_matches(const struct item *item, const char *section, const char *pattern)
{
    return strcmp(item->section, section) == 0 && fnmatch(pattern, item->text, 0) == 0;
}

const struct item *screen_find(const struct screen *screen, const char *section,
                               const char *pattern)
{
    for (size_t i = 0; i < screen->items.count; i++) {
        const struct item *item = &screen->items.items[i];
        if (item_matches(item, section, pattern))
            return item;
    }
    return NULL;
}

const struct item *screen_expect(const struct screen *screen, const char *section,
                                 const char *pattern)
{
    const struct item *item = screen_find(screen, section, pattern);
    require(item, "no '%s' under %s:\n%s\n%s", pattern, section, screen_section(screen, section),
            screen_section(screen, "Status"));
    return item;
}

const char *screen_section(const struct screen *screen, const char *section)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    for (size_t i = 0; i < screen->items.count; i++)
        if (strcmp(screen->items.items[i].section, section) == 0)
            fprintf(stream, "%s\n", screen->items.items[i].text);
    fclose(stream);
    const char *kept = format("%s", text);
    free(text);
    return kept;
}

uint64_t item_number(const struct item *item)
{
    const char *at = item->text;
    uint64_t number = 0;
    for (at += strcspn(at, "0123456789"); isdigit((unsigned char)*at) || *at == ','; at++)
        if (*at != ',')
            number = number * 10 + (uint64_t)(*at - '0');
    return number;
}

uint64_t screen_number(const struct screen *screen, const char *section, const char *pattern)
{
    return item_number(screen_expect(screen, section, pattern));
}

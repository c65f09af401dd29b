/* Finds a scenario, and sorts its lines. What they say is read when there is firmware to give the
 * symbols a meaning: settings in configure.c, steps in step.c and goals in goal.c. */
#include "cfa/scenario/scenario.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cfa/scenario/configure.h"
#include "cfa/scenario/step.h"
#include "emu/core/file.h"
#include "emu/core/names.h"
#include "emu/image/bundle.h"

#define BUNDLE_FOLDER "attacks/"
#define EXTENSION ".scenario"

enum { FORMAT_VERSION = 1, MAX_FILE_BYTES = 1 << 20, MAX_LINES = 256, MAX_KEYWORDS = 48 };

enum keyword { BOARDS, DESCRIPTION, STORY, GOAL, AT, FIRST_OTHER };

struct parser {
    struct scenario *scenario;
    enum board_id wanted;
    bool has_boards;
    size_t first_action; /* in keywords, after the settings */
    const char *keywords[MAX_KEYWORDS];
};

static void list_keywords(struct parser *parser)
{
    static const char *const own[] = {"boards", "description", "story", "goal", "at"};
    size_t count = 0;
    for (; count < FIRST_OTHER; count++)
        parser->keywords[count] = own[count];
    for (const char *const *name = setting_names; *name; name++)
        parser->keywords[count++] = *name;
    parser->first_action = count;
    for (const char *const *name = action_names; *name; name++)
        parser->keywords[count++] = *name;
}

static bool parse_version(const char *line, struct error *error)
{
    uint64_t version;
    if (!value_skip_word(&line, "scenario") || !value_take_number(&line, &version, error))
        return error_set(error, "this is not a scenario: it must begin with 'scenario %d'",
                         FORMAT_VERSION);
    if (version != FORMAT_VERSION)
        return error_set(error, "this cfasim reads scenario version %d only", FORMAT_VERSION);
    return value_expect_end(&line, error);
}

static bool parse_boards(struct parser *parser, const char *line, struct error *error)
{
    struct scenario *scenario = parser->scenario;
    if (parser->has_boards)
        return error_set(error, "the boards were named before");
    parser->has_boards = true;
    do {
        enum board_id board;
        if (!board_from_name(value_take_word(&line).text, &board, error))
            return false;
        if (board == parser->wanted || (!parser->wanted && !scenario->board))
            scenario->board = board;
    } while (!value_at_end(&line));
    return scenario->board ||
           error_set(error, "this scenario is not for %s", board_name(parser->wanted));
}

static void append_text(char **text, const char *separator, const char *line)
{
    value_at_end(&line);
    char *longer = memory_printf("%s%s%s", *text, **text ? separator : "", line);
    free(*text);
    *text = longer;
}

/* Takes "BOARD:" off the line. */
static bool take_board_prefix(const struct parser *parser, char **line, bool *applies,
                              struct error *error)
{
    size_t length = strcspn(*line, " \t:\"");
    *applies = true;
    if ((*line)[length] != ':')
        return true;
    if (!parser->has_boards)
        return error_set(error, "'boards' must come before a line that is for one of them");
    (*line)[length] = '\0';
    enum board_id board;
    if (!board_from_name(*line, &board, error))
        return false;
    *applies = board == parser->scenario->board;
    *line += length + 1;
    *line += strspn(*line, " \t");
    return true;
}

static bool parse_line(struct parser *parser, char *line, unsigned number, struct error *error)
{
    struct scenario *scenario = parser->scenario;
    bool applies;
    if (!take_board_prefix(parser, &line, &applies, error))
        return false;
    const char *rest = line;
    size_t keyword;
    if (!value_take_choice(&rest, parser->keywords, "keyword", &keyword, error))
        return false;
    if (!applies)
        return true;
    if (keyword == BOARDS)
        return parse_boards(parser, rest, error);
    if (scenario->settings.count + scenario->steps.count + scenario->goals.count == MAX_LINES)
        return error_set(error, "a scenario has at most %d settings, steps and goals", MAX_LINES);

    if (keyword == DESCRIPTION)
        append_text(&scenario->description, " ", rest);
    else if (keyword == STORY)
        append_text(&scenario->story, "\n", rest);
    else if (keyword == GOAL)
        ARRAY_PUSH(scenario->goals, (struct scenario_line){number, memory_printf("%s", line)});
    else if (keyword == AT || keyword >= parser->first_action)
        ARRAY_PUSH(scenario->steps, (struct scenario_line){number, memory_printf("%s", line)});
    else
        ARRAY_PUSH(scenario->settings, (struct scenario_line){number, memory_printf("%s", line)});
    return true;
}

static bool parse_text(struct parser *parser, struct text *text, struct error *error)
{
    bool has_version = false;
    for (char *line; (line = text_next_line(text));) {
        text_strip_comment(line);
        if (!*line)
            continue;
        if (has_version ? !parse_line(parser, line, text->line, error)
                        : !parse_version(line, error))
            return text_locate(text, error);
        has_version = true;
    }
    if (!has_version)
        return error_set(error, "%s: this is not a scenario: it is empty", text->name);
    return parser->has_boards ||
           error_set(error, "%s: a line such as 'boards acfa stm32l552' is missing", text->name);
}

static char *name_from_path(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return memory_printf("%.*s", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
}

struct scenario *scenario_parse(const char *path, const uint8_t *bytes, size_t size,
                                enum board_id board, struct error *error)
{
    struct text text;
    if (!text_from_bytes(&text, path, bytes, size, error))
        return NULL;
    struct scenario *scenario = memory_new(1, sizeof *scenario);
    scenario->source =
        (struct input_file){memory_printf("%s", path), memory_copy(bytes, size), size};
    scenario->name = name_from_path(path);
    scenario->description = memory_new(1, 1);
    scenario->story = memory_new(1, 1);

    struct parser parser = {.scenario = scenario, .wanted = board};
    list_keywords(&parser);
    bool ok = parse_text(&parser, &text, error);
    text_close(&text);
    if (ok)
        return scenario;
    scenario_destroy(scenario);
    return NULL;
}

static struct scenario *parse_bundled(const struct bundle_file *file, enum board_id board,
                                      struct error *error)
{
    return scenario_parse(file->name + strlen(BUNDLE_FOLDER), file->bytes, file->size, board,
                          error);
}

struct scenario *scenario_open_bundled(enum board_id board, size_t index)
{
    for (const struct bundle_file *file = NULL; (file = bundle_next(BUNDLE_FOLDER, file));) {
        struct error not_for_board;
        struct scenario *scenario = parse_bundled(file, board, &not_for_board);
        if (scenario && index-- == 0)
            return scenario;
        scenario_destroy(scenario);
    }
    return NULL;
}

static struct scenario *open_by_name(const char *name, enum board_id board, struct error *error)
{
    ARRAY(char *) names = {0};
    for (const struct bundle_file *file = NULL; (file = bundle_next(BUNDLE_FOLDER, file));)
        ARRAY_PUSH(names, name_from_path(file->name));
    ARRAY_PUSH(names, NULL);

    size_t index;
    struct scenario *scenario = NULL;
    if (names_find((const char *const *)names.items, name, "scenario", &index, error))
        scenario = parse_bundled(bundle_find(BUNDLE_FOLDER "%s" EXTENSION, names.items[index]),
                                 board, error);
    for (size_t i = 0; i < names.count; i++)
        free(names.items[i]);
    free(names.items);
    return scenario;
}

struct scenario *scenario_open(const char *name_or_path, enum board_id board, struct error *error)
{
    /* A bundled name wins, so that a folder called after a scenario can hold its logs. */
    struct stat status;
    if (bundle_find(BUNDLE_FOLDER "%s" EXTENSION, name_or_path) ||
        (!strpbrk(name_or_path, "/.") && stat(name_or_path, &status) != 0))
        return open_by_name(name_or_path, board, error);

    uint8_t *bytes;
    size_t size;
    if (!file_read(name_or_path, MAX_FILE_BYTES, &bytes, &size, error))
        return NULL;
    struct scenario *scenario = scenario_parse(name_or_path, bytes, size, board, error);
    free(bytes);
    return scenario;
}

static void free_lines(struct scenario_line *lines, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(lines[i].text);
    free(lines);
}

void scenario_destroy(struct scenario *scenario)
{
    if (!scenario)
        return;
    free_lines(scenario->settings.items, scenario->settings.count);
    free_lines(scenario->steps.items, scenario->steps.count);
    free_lines(scenario->goals.items, scenario->goals.count);
    free(scenario->source.name);
    free(scenario->source.bytes);
    free(scenario->name);
    free(scenario->description);
    free(scenario->story);
    free(scenario);
}

#include "frontend/cli/command.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/core/board_id.h"
#include "emu/core/names.h"
#include "emu/core/text.h"

#define COMMAND(name) extern const struct command command_##name;
#include "command_list.inc"
#undef COMMAND

const struct command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "command_list.inc"
    NULL};

const struct command *command_find(const char *name, struct error *error)
{
    const char *names[sizeof commands / sizeof(void *)] = {0};
    for (size_t i = 0; commands[i]; i++)
        names[i] = commands[i]->name;
    size_t index;
    return names_find(names, name, "command", &index, error) ? commands[index] : NULL;
}

static bool append(struct word_list *list, const char *word, struct error *error)
{
    if (list->count == WORD_LIST_MAX)
        return error_set(error, "more than %d arguments of one kind", WORD_LIST_MAX);
    list->words[list->count++] = word;
    return true;
}

static bool assign(const struct flag *flag, void *field, const char *value, struct error *error)
{
    uint64_t *number = field;
    size_t index;
    switch (flag->kind) {
    case FLAG_SWITCH: *(bool *)field = true; return true;
    case FLAG_TEXT: *(const char **)field = value; return true;
    case FLAG_BOARD: return board_from_name(value, field, error);
    case FLAG_LIST: return append(field, value, error);
    case FLAG_CHOICE:
        if (!names_find(flag->choices, value, "value", &index, error))
            return false;
        *(unsigned *)field = (unsigned)index;
        return true;
    default:
        if (text_parse_number(value, number) && *number >= flag->least && *number <= flag->most)
            return true;
        return error_set(error, "'%s' is not a whole number from %" PRIu64 " to %" PRIu64, value,
                         flag->least, flag->most);
    }
}

static const struct flag *find_flag(const struct command *command, const char *name, size_t *offset,
                                    struct error *error)
{
    const char *names[WORD_LIST_MAX] = {0};
    size_t count = 0;
    for (size_t i = 0; i < COMMAND_MAX_GROUPS; i++) {
        for (const struct flag *flag = command->groups[i].flags; flag && flag->name; flag++) {
            *offset = command->groups[i].offset + flag->offset;
            if (strcmp(flag->name, name) == 0)
                return flag;
            names[count++] = flag->name;
        }
    }
    const char *closest = names_closest(names, name);
    if (closest)
        error_format(error, "unknown flag '%s'; did you mean '%s'?", name, closest);
    else
        error_format(error, "unknown flag '%s'; see 'cfasim help %s'", name, command->name);
    return NULL;
}

/* Takes "--flag", "--flag VALUE", "--flag=VALUE" or a compiler's "-O2" from arguments[*at] on. */
static bool parse_flag(const struct command *command, int count, char **arguments, int *at,
                       void *settings, struct error *error)
{
    const char *argument = arguments[*at];
    bool one_letter = argument[1] != '-' && strlen(argument) > 2 && isupper((uint8_t)argument[1]);
    const char *name_end = one_letter ? argument + 2 : strchrnul(argument, '=');
    char *name = memory_printf("%.*s", (int)(name_end - argument), argument);
    size_t offset;
    const struct flag *flag = find_flag(command, name, &offset, error);
    free(name);
    if (!flag)
        return false;

    const char *value = NULL;
    if (flag->kind == FLAG_SWITCH) {
        if (*name_end)
            return error_set(error, "%s takes no value", flag->name);
    } else if (*name_end) {
        value = *name_end == '=' ? name_end + 1 : name_end;
    } else if (++*at < count) {
        value = arguments[*at];
    } else {
        return error_set(error, "%s needs a value: %s %s", flag->name, flag->name, flag->value);
    }
    return assign(flag, (char *)settings + offset, value, error) ||
           error_prefix(error, "%s", flag->name);
}

bool command_parse(const struct command *command, int count, char **arguments, void *settings,
                   struct word_list *operands, struct error *error)
{
    bool flags_ended = false;
    for (int at = 0; at < count; at++) {
        const char *argument = arguments[at];
        if (flags_ended || argument[0] != '-' || !argument[1]) {
            if (!append(operands, argument, error))
                return false;
        } else if (strcmp(argument, "--") == 0) {
            flags_ended = true;
        } else if (!parse_flag(command, count, arguments, &at, settings, error)) {
            return false;
        }
    }
    if (operands->count > command->most_operands)
        return error_set(error, "unexpected argument '%s'; usage: cfasim %s %s",
                         operands->words[command->most_operands], command->name, command->operands);
    if (operands->count < command->least_operands)
        return error_set(error, "too few arguments; usage: cfasim %s %s", command->name,
                         command->operands);
    return true;
}

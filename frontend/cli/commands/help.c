#include "frontend/cli/manual.h"
#include "frontend/cli/usage.h"

enum format { FORMAT_TEXT, FORMAT_MAN, FORMAT_BASH };

static const char *const format_names[] = {"text", "man", "bash", NULL};

static const struct flag flags[] = {
    {"--format", "FORMAT", "Text; man for the manual page; bash for the shell's completion",
     FLAG_CHOICE, .choices = format_names},
    {0},
};

static enum exit_status help(void *settings, const struct word_list *operands, struct error *error)
{
    unsigned format = *(const unsigned *)settings;
    if (format != FORMAT_TEXT) {
        (format == FORMAT_MAN ? manual_print_page : manual_print_completion)(stdout);
        return EXIT_OK;
    }
    if (operands->count == 0) {
        usage_print_overview(stdout);
        return EXIT_OK;
    }
    const struct command *command = command_find(operands->words[0], error);
    if (!command)
        return EXIT_BAD_INPUT;
    usage_print_command(command, stdout);
    return EXIT_OK;
}

const struct command command_help = {
    .name = "help",
    .operands = "[COMMAND]",
    .summary = "Describe a command and its flags",
    .example = "cfasim help run",
    .groups = {{flags, 0}},
    .most_operands = 1,
    .settings_size = sizeof(unsigned),
    .run = help,
};

#include "frontend/cli/usage.h"

static enum exit_status help(void *settings, const struct word_list *operands, struct error *error)
{
    (void)settings;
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
    .most_operands = 1,
    .run = help,
};

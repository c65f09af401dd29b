#include "frontend/cli/usage.h"

enum { HELP_COLUMN = 27 };

void usage_print_overview(FILE *stream)
{
    fputs("cfasim: an MSP430 and Cortex-M33 emulator for control-flow attestation\n\n"
          "Usage: cfasim COMMAND [ARGUMENT...]\n\n",
          stream);
    for (size_t i = 0; commands[i]; i++)
        fprintf(stream, "  %-11s %s\n  %-11s   $ %s\n", commands[i]->name, commands[i]->summary, "",
                commands[i]->example);
    fputs("\n'cfasim help COMMAND' lists a command's flags.\n"
          "Exit status: 0 success; 1 rejected, different or undetected; 2 bad usage or input;\n"
          "3 the run did not finish.\n",
          stream);
}

static void print_flag(const struct flag *flag, FILE *stream)
{
    int width = fprintf(stream, "  %s %s", flag->name, flag->value ? flag->value : "");
    if (width >= HELP_COLUMN) {
        fputc('\n', stream);
        width = 0;
    }
    fprintf(stream, "%*s%s\n", HELP_COLUMN - width, "", flag->help);
}

void usage_print_command(const struct command *command, FILE *stream)
{
    fprintf(stream, "Usage: cfasim %s%s %s\n\n%s.\n\n", command->name,
            command->groups[0].flags ? " [FLAG...]" : "", command->operands, command->summary);
    EACH_FLAG (command, flag)
        print_flag(flag, stream);
    fprintf(stream, "%sExample:\n  %s\n", command->groups[0].flags ? "\n" : "", command->example);
}

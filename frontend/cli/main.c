#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/usage.h"

static bool asks_for_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static enum exit_status run_command(const char *name, int count, char **arguments,
                                    struct error *error)
{
    const struct command *command = command_find(asks_for_help(name) ? "help" : name, error);
    if (!command)
        return EXIT_BAD_INPUT;
    for (int i = 0; i < count && strcmp(arguments[i], "--") != 0; i++) {
        if (asks_for_help(arguments[i])) {
            usage_print_command(command, stdout);
            return EXIT_OK;
        }
    }

    void *settings = command->defaults ? memory_copy(command->defaults, command->settings_size)
                                       : memory_new(1, command->settings_size);
    struct word_list operands = {0};
    enum exit_status status = EXIT_BAD_INPUT;
    if (command_parse(command, count, arguments, settings, &operands, error))
        status = command->run(settings, &operands, error);
    free(settings);
    return status;
}

int main(int count, char **arguments)
{
    /* A closed pipe or a size limit then shows as a failed write, and files are finished first. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    if (count < 2) {
        usage_print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(arguments[1], "--version") == 0) {
        puts("cfasim " CFASIM_VERSION);
        return EXIT_OK;
    }

    struct error error = {""};
    enum exit_status status = run_command(arguments[1], count - 2, arguments + 2, &error);
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (!written && status < EXIT_BAD_INPUT && errno != EPIPE) {
        error_format(&error, "cannot write to standard output: %s", strerror(errno));
        status = EXIT_BAD_INPUT;
    }
    if (status >= EXIT_BAD_INPUT && error.message[0])
        fprintf(stderr, "cfasim: %s\n", error.message);
    return (int)status;
}

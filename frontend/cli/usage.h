/* Help text, made from the commands' own tables. */
#pragma once

#include <stdio.h>

#include "frontend/cli/command.h"

void usage_print_overview(FILE *stream);
void usage_print_command(const struct command *command, FILE *stream);

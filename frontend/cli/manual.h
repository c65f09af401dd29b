/* The manual page and the shell completion, made from the commands' own tables. */
#pragma once

#include <stdio.h>

void manual_print_page(FILE *stream);
void manual_print_completion(FILE *stream);

/* How the library reports a failure: a function returns false or NULL, and leaves one sentence
 * for the user in the caller's struct error. The library itself never prints. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

struct error {
    char message[1024];
};

void error_format(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts "PREFIX: " before the message. */
void error_add_context(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return error_set(error, ...)` and `return error_prefix(error, ...)`: both are false. */
#define error_set(...) (error_format(__VA_ARGS__), false)
#define error_prefix(...) (error_add_context(__VA_ARGS__), false)

/* CMocka, and what tests of every area share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>
#include <string.h>

#include "emu/core/memory.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* What main() returns when it lacks its reference data or peer: CTest shows it as skipped. */
enum { TEST_SKIPPED = 77 };

/* Says that the test has failed, and does not return. */
_Noreturn void test_fail(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

#define require(condition, ...) ((condition) ? (void)0 : test_fail(__FILE__, __LINE__, __VA_ARGS__))
#define assert_ok(call, error) require(call, "%s: %s", #call, (error).message)
#define assert_contains(text, part) require(strstr(text, part), "no '%s' in:\n%s", part, text)

/* Text that lives until the program ends. */
const char *format(const char *pattern, ...) PRINTF_LIKE(1, 2) NEVER_NULL;
const char *read_text(const char *path) NEVER_NULL;

/* A path in a folder that is removed when the program ends. */
const char *scratch_path(const char *name) NEVER_NULL;
const char *scratch_file(const char *name, const char *content) NEVER_NULL;
const char *scratch_bytes(const char *name, const void *bytes, size_t size) NEVER_NULL;

struct outcome {
    int status;
    const char *out;
    const char *err;
};

/* Runs a shell command line in the scratch folder, with the built cfasim on PATH. */
struct outcome shell(const char *pattern, ...) PRINTF_LIKE(1, 2);
/* The same, failing the test unless the status is 0. Gives standard output. */
const char *shell_ok(const char *pattern, ...) PRINTF_LIKE(1, 2) NEVER_NULL;
bool have_program(const char *name);

/* The folder that an environment variable names, or NULL after saying that it is missing. */
const char *reference_folder(const char *variable);

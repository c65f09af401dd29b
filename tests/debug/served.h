/* cfasim in the background, waiting for a test to connect to it. */
#pragma once

#include <stdio.h>
#include <sys/types.h>

#include "emu/core/board_id.h"
#include "tests/support/test.h"

struct served {
    pid_t process;
    FILE *messages;
    const char *place; /* "127.0.0.1:PORT", or a terminal's path */
};

/* Builds firmware/squares.c, and gives the path of the image. */
const char *build_squares(enum board_id board, const char *flags) NEVER_NULL;

/* Returns once it has said where it waits. It runs in the scratch folder. */
struct served serve(const char *arguments_format, ...) PRINTF_LIKE(1, 2);
/* The next place that it waits on. */
const char *served_next_place(const struct served *served) NEVER_NULL;
struct outcome served_wait(struct served *served);

/* Gives a descriptor for such a place. */
int served_connect(const char *place);

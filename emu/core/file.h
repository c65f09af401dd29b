/* Reading a whole file under a size limit, and writing one that appears whole or not at all. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "emu/core/error.h"

enum { FILE_MAX_BYTES = 256 << 20 };

/* The caller frees *bytes, which has a zero byte after its end. */
bool file_read(const char *path, size_t limit, uint8_t **bytes, size_t *size, struct error *error);

/* Creates a folder and any missing parents. */
bool file_make_folder(const char *path, struct error *error);

/* Written under a temporary name and renamed on commit. Devices and pipes are written in place,
 * and the path "-" is standard output. */
struct output_file {
    FILE *stream;
    char *path;
    char *temporary_path;
};

bool output_open(struct output_file *output, const char *path, struct error *error);
bool output_commit(struct output_file *output, struct error *error);
void output_discard(struct output_file *output);

bool file_write(const char *path, const void *bytes, size_t size, struct error *error);

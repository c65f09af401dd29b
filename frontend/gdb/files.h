/* The run's ELF files, as GDB fetches them from a target, so that it has the symbols of both the
 * application and the trusted firmware without being told where they are. Only these files exist
 * for it: nothing of the host's can be opened. */
#pragma once

#include "emu/image/image.h"
#include "frontend/gdb/packet.h"

/* The last ELF file stands as the executable, and the others as its libraries. */
void gdb_files_name_executable(const struct image *image, FILE *stream);
void gdb_files_list_libraries(const struct image *image, FILE *stream);

/* Answers what follows "vFile:". */
void gdb_files_answer(const struct image *image, struct fields *request, FILE *reply);

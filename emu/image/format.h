/* What the loaders, one per file format, share with image.c. */
#pragma once

#include "emu/core/text.h"
#include "emu/image/image.h"

/* Adds bytes of the file being loaded. */
bool image_add_bytes(struct image *image, uint64_t address, const uint8_t *bytes, size_t size,
                     struct error *error);
void image_add_symbol(struct image *image, const char *name, uint32_t address, uint32_t size,
                      bool is_function);
void image_sort_symbols(struct image *image);
/* Fails if an earlier file was for the other board. */
bool image_set_board(struct image *image, enum board_id board, struct error *error);

bool elf_load(struct image *image, struct image_file *file, struct error *error);
bool intel_hex_load(struct image *image, struct text *text, struct error *error);
bool ti_txt_load(struct image *image, struct text *text, struct error *error);
bool listing_load(struct image *image, struct text *text, struct error *error);
bool verilog_mem_load(struct image *image, struct text *text, struct error *error);

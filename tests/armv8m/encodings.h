/* Random Thumb encodings, spread so that the rare instructions turn up too. Many are undefined. */
#pragma once

#include <stdint.h>

uint32_t random_encoding(uint64_t *seed);
void store_encoding(uint8_t *bytes, uint32_t encoding);

/* clang writes MSP430 line tables with two-byte addresses, which libdw takes for eight bytes. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Rewrites the table that starts at `bytes`, in place, into one that means the same and has no such
 * address. `address_size` is what libdw takes its unit's to be. Damage is left for libdw to find.
 */
void short_addresses_rewrite(uint8_t *bytes, size_t size, uint8_t address_size);

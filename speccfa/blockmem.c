#include "speccfa/blockmem.h"

#include <string.h>

#include "emu/core/bytes.h"
#include "speccfa/entry.h"

enum { HEADER_BYTES = 2, ENTRY_BYTES = 4 };

void blockmem_encode(uint8_t bytes[BLOCKMEM_BYTES], const struct subpaths *subpaths)
{
    memset(bytes, 0, BLOCKMEM_BYTES);
    for (uint32_t i = 0; i < subpaths->count; i++) {
        const struct subpath *subpath = &subpaths->paths[i];
        store_le16(bytes, (uint16_t)((i + 1) << 8 | subpath->length));
        bytes += HEADER_BYTES;
        for (uint32_t j = 0; j < subpath->length; j++, bytes += ENTRY_BYTES) {
            store_le16(bytes, entry_source(subpath->entries[j]));
            store_le16(bytes + 2, entry_destination(subpath->entries[j]));
        }
    }
}

void blockmem_decode(const uint8_t bytes[BLOCKMEM_BYTES], uint32_t detectors,
                     struct subpaths *subpaths, uint8_t ids[SUBPATHS_MAX])
{
    subpaths->count = 0;
    for (uint32_t i = 0, at = 0; i < detectors && at < BLOCKMEM_BYTES; i++) {
        struct subpath *subpath = &subpaths->paths[i];
        subpath->length = bytes[at];
        ids[i] = bytes[at + 1];
        at += HEADER_BYTES;
        if (at + subpath->length * ENTRY_BYTES > BLOCKMEM_BYTES)
            return;
        for (uint32_t j = 0; j < subpath->length; j++, at += ENTRY_BYTES)
            subpath->entries[j] = entry_make(load_le16(bytes + at), load_le16(bytes + at + 2));
        if (subpath->length)
            subpaths->count = i + 1;
    }
}

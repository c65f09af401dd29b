/* State is plain data, so a snapshot is a copy of it. Each part lists the memory that changes
 * as it runs, and a snapshot is only ever restored into the objects it was taken from. Memory
 * that is listed must not move, nor own memory that can. */
#pragma once

#include <stddef.h>

enum { STATE_MAX_REGIONS = 48 };

struct state_map {
    size_t count;
    size_t total_bytes;
    struct {
        void *start;
        size_t size;
    } regions[STATE_MAX_REGIONS];
};

void state_map_add(struct state_map *map, void *start, size_t size);

/* The caller frees the snapshot. */
void *snapshot_take(const struct state_map *map);
void snapshot_restore(const struct state_map *map, const void *snapshot);

#include "emu/core/snapshot.h"

#include <assert.h>
#include <string.h>

#include "emu/core/memory.h"

void state_map_add(struct state_map *map, void *start, size_t size)
{
    assert(map->count < STATE_MAX_REGIONS);
    map->regions[map->count].start = start;
    map->regions[map->count++].size = size;
    map->total_bytes += size;
}

void *snapshot_take(const struct state_map *map)
{
    char *snapshot = memory_new(map->total_bytes, 1);
    for (size_t i = 0, at = 0; i < map->count; at += map->regions[i++].size)
        memcpy(snapshot + at, map->regions[i].start, map->regions[i].size);
    return snapshot;
}

void snapshot_restore(const struct state_map *map, const void *snapshot)
{
    for (size_t i = 0, at = 0; i < map->count; at += map->regions[i++].size)
        memcpy(map->regions[i].start, (const char *)snapshot + at, map->regions[i].size);
}

/* The instruction cache: 8 KB in lines of 16 bytes, two-way or direct-mapped, in front of all
 * reads from flash. Only its tags are kept, since it is modelled for its timing alone. */
#pragma once

#include "peripherals/stm32/access.h"

enum { ICACHE_LINE_BYTES = 16, ICACHE_LINES = 512 };

struct icache {
    uint32_t control, status, interrupts, hits, misses;
    /* Line numbers, or 0. With two ways, the more recently used of a set comes first. */
    uint32_t lines[ICACHE_LINES];
};

void icache_reset(struct icache *cache);
void icache_access(struct icache *cache, struct register_access *access);
bool icache_is_enabled(const struct icache *cache);
bool icache_requests(const struct icache *cache);
/* True for a hit. After a miss the line is in the cache. */
bool icache_look_up(struct icache *cache, uint32_t address);

#include "peripherals/stm32/icache.h"

#include <string.h>

enum { CR = 0x00, SR = 0x04, IER = 0x08, FCR = 0x0c, HMONR = 0x10, MMONR = 0x14 };
enum { EN = 1 << 0, CACHEINV = 1 << 1, TWO_WAYS = 1 << 2, HITMEN = 1 << 16, MISSMEN = 1 << 17 };
enum { HITMRST = 1 << 18, MISSMRST = 1 << 19, BSYENDF = 1 << 1, ERRF = 1 << 2 };

static const struct register_name others[] = {
    {0x20, "CRR0"}, {0x24, "CRR1"}, {0x28, "CRR2"}, {0x2c, "CRR3"}, {0, NULL},
};

void icache_reset(struct icache *cache)
{
    *cache = (struct icache){.control = TWO_WAYS, .status = BSYENDF};
}

bool icache_is_enabled(const struct icache *cache)
{
    return cache->control & EN;
}

bool icache_requests(const struct icache *cache)
{
    return cache->status & cache->interrupts;
}

static void access_control(struct icache *cache, struct register_access *access)
{
    bool was_enabled = icache_is_enabled(cache);
    uint32_t writable = EN | HITMEN | MISSMEN | HITMRST | MISSMRST;
    register_plain(access, &cache->control, was_enabled ? writable : writable | TWO_WAYS);
    if (register_ones(access) & CACHEINV || (was_enabled && !icache_is_enabled(cache))) {
        memset(cache->lines, 0, sizeof cache->lines);
        cache->status |= BSYENDF;
    }
    if (cache->control & HITMRST)
        cache->hits = 0;
    if (cache->control & MISSMRST)
        cache->misses = 0;
}

void icache_access(struct icache *cache, struct register_access *access)
{
    switch (access->offset) {
    case CR: access_control(cache, access); break;
    case SR: register_read_only(access, cache->status); break;
    case IER: register_plain(access, &cache->interrupts, BSYENDF | ERRF); break;
    case FCR: cache->status &= ~register_ones(access); break;
    case HMONR: register_read_only(access, cache->hits); break;
    case MMONR: register_read_only(access, cache->misses); break;
    default: register_unmodelled(access, others);
    }
}

bool icache_look_up(struct icache *cache, uint32_t address)
{
    uint32_t line = address / ICACHE_LINE_BYTES;
    bool has_two_ways = cache->control & TWO_WAYS;
    uint32_t *set = &cache->lines[(has_two_ways ? 2 * line : line) % ICACHE_LINES];
    bool hit = set[0] == line;
    if (!hit && has_two_ways) {
        hit = set[1] == line;
        set[1] = set[0];
    }
    set[0] = line;

    /* Both monitors saturate. */
    if (hit)
        cache->hits += cache->control & HITMEN && cache->hits < UINT32_MAX;
    else
        cache->misses += cache->control & MISSMEN && cache->misses < UINT16_MAX;
    return hit;
}

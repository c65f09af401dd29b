#include "peripherals/stm32/gtzc.h"

#include <string.h>

#include "emu/armv8m/bits.h"

enum { TZSC_CR = 0x00, TZSC_SECCFGR = 0x10, TZSC_PRIVCFGR = 0x20 };
enum { TZIC_IER = 0x00, TZIC_SR = 0x10, TZIC_FCR = 0x20, TZIC_WORDS = 3 };
enum { MPCBB_CR = 0x00, MPCBB_LCKVTR1 = 0x10, MPCBB_LCKVTR2 = 0x14, MPCBB_VCTR = 0x100 };
enum { LCK = 1, INVSECSTATE = 1 << 30, VCTR_BYTES = 32 * MPCBB_BLOCK_BYTES };
#define SRWILADIS 0x80000000U /* Secure accesses may use Non-secure blocks */

static const struct register_name watermarks[] = {
    {0x30, "MPCWM1_NSWMR1"}, {0x34, "MPCWM1_NSWMR2"}, {0x38, "MPCWM2_NSWMR1"},
    {0x3c, "MPCWM2_NSWMR2"}, {0x40, "MPCWM3_NSWMR1"}, {0, NULL},
};

void gtzc_reset(struct gtzc *gtzc)
{
    *gtzc = (struct gtzc){0};
    memset(gtzc->secure_blocks, UINT8_MAX, sizeof gtzc->secure_blocks);
}

void gtzc_access_tzsc(struct gtzc *gtzc, struct register_access *access)
{
    unsigned word = access->offset / 4 % 2;
    uint32_t writable = flag_if(!gtzc->tzsc_locked, word ? low_mask(GTZC_SECURABLE_END - 32) : ~0U);
    switch (access->offset) {
    case TZSC_CR: register_secure_setting(access, &gtzc->tzsc_locked, writable & LCK); break;
    case TZSC_SECCFGR:
    case TZSC_SECCFGR + 4: register_secure_setting(access, &gtzc->secure[word], writable); break;
    case TZSC_PRIVCFGR:
    case TZSC_PRIVCFGR + 4:
        register_shared(access, &gtzc->privileged[word], flag_if(access->privileged, writable),
                        gtzc->secure[word]);
        break;
    default: register_unmodelled(access, watermarks);
    }
}

void gtzc_access_tzic(struct gtzc *gtzc, struct register_access *access)
{
    uint32_t word = access->offset / 4 % 4;
    uint32_t group = access->offset - 4 * word;
    if (!access->secure)
        access->illegal = true;
    else if (word == TZIC_WORDS || group > TZIC_FCR)
        register_unmodelled(access, NULL);
    else if (group == TZIC_IER)
        register_plain(access, &gtzc->interrupts[word], UINT32_MAX);
    else if (group == TZIC_SR)
        register_read_only(access, gtzc->flags[word]);
    else
        gtzc->flags[word] &= ~register_ones(access);
}

void gtzc_access_mpcbb(struct gtzc *gtzc, unsigned sram, struct register_access *access)
{
    uint32_t *blocks = &gtzc->secure_blocks[sram * SRAM1_BYTES / VCTR_BYTES];
    uint32_t words = (uint32_t)(sram ? SRAM_BYTES - SRAM1_BYTES : SRAM1_BYTES) / VCTR_BYTES;
    uint32_t *locks = &gtzc->mpcbb_locks[sram];
    uint32_t unlocked = flag_if(!(gtzc->mpcbb_control[sram] & LCK), UINT32_MAX);
    uint32_t word = (access->offset - MPCBB_VCTR) / 4;
    if (!access->secure)
        access->illegal = true;
    else if (word < words)
        register_plain(access, &blocks[word], flag_if(!bit(*locks, word), unlocked));
    else if (access->offset == MPCBB_CR)
        register_plain(access, &gtzc->mpcbb_control[sram],
                       unlocked & (LCK | INVSECSTATE | SRWILADIS));
    else if (access->offset == MPCBB_LCKVTR1)
        register_plain(access, locks, unlocked & ~*locks & low_mask(words));
    else if (access->offset != MPCBB_LCKVTR2)
        register_unmodelled(access, NULL);
}

bool gtzc_device_is_secure(const struct gtzc *gtzc, enum gtzc_client client)
{
    return client < GTZC_SECURABLE_END && bit(gtzc->secure[client / 32], client % 32);
}

bool gtzc_device_is_privileged(const struct gtzc *gtzc, enum gtzc_client client)
{
    return client < GTZC_SECURABLE_END && bit(gtzc->privileged[client / 32], client % 32);
}

/* A bit for each of the 32 blocks around the offset. */
static uint32_t allowed_blocks(const struct gtzc *gtzc, uint32_t offset, bool secure)
{
    uint32_t blocks = gtzc->secure_blocks[offset / VCTR_BYTES];
    if (!secure)
        return ~blocks;
    return gtzc->mpcbb_control[offset >= SRAM1_BYTES] & SRWILADIS ? UINT32_MAX : blocks;
}

bool gtzc_allows_ram(const struct gtzc *gtzc, uint32_t offset, bool secure)
{
    return bit(allowed_blocks(gtzc, offset, secure), offset / MPCBB_BLOCK_BYTES % 32);
}

/* The size of an aligned piece around the offset that is all allowed, or 0. */
static uint32_t allowed_piece(const struct gtzc *gtzc, uint32_t offset, bool secure)
{
    if (offset >= SRAM_BYTES || !gtzc_allows_ram(gtzc, offset, secure))
        return 0;
    return allowed_blocks(gtzc, offset, secure) == UINT32_MAX ? VCTR_BYTES : MPCBB_BLOCK_BYTES;
}

void gtzc_allowed_ram(const struct gtzc *gtzc, uint32_t offset, bool secure, uint32_t *start,
                      uint32_t *end)
{
    *start = *end = offset;
    for (uint32_t piece; (piece = allowed_piece(gtzc, *start - 1, secure));)
        *start = (*start - 1) / piece * piece;
    for (uint32_t piece; (piece = allowed_piece(gtzc, *end, secure));)
        *end = (*end / piece + 1) * piece;
}

bool gtzc_note_illegal_access(struct gtzc *gtzc, enum gtzc_client client)
{
    bool is_new = !bit(gtzc->flags[client / 32], client % 32);
    gtzc->flags[client / 32] |= 1U << client % 32;
    return is_new;
}

bool gtzc_requests(const struct gtzc *gtzc)
{
    uint32_t requests = 0;
    for (unsigned word = 0; word < TZIC_WORDS; word++)
        requests |= gtzc->flags[word] & gtzc->interrupts[word];
    return requests;
}

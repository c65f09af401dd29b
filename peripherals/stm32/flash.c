#include "peripherals/stm32/flash.h"

#include <string.h>

#include "emu/armv8m/bits.h"
#include "emu/core/bytes.h"

enum { ACR = 0x00, NSKEYR = 0x08, SECKEYR = 0x0c, NSSR = 0x20, SECSR = 0x24, NSCR = 0x28 };
enum { SECCR = 0x2c, OPTR = 0x40, SECWM1R1 = 0x50, SECWM2R1 = 0x60, PRIVCFGR = 0xc4 };

enum { PG = 1 << 0, PER = 1 << 1, MER1 = 1 << 2, BKER = 1 << 11, MER2 = 1 << 15, STRT = 1 << 16 };
enum { EOPIE = 1 << 24, CONTROL_WRITABLE = 0x03018bff };
enum { EOP = 1 << 0, PROGERR = 1 << 3, WRPERR = 1 << 4, PGAERR = 1 << 5, SIZERR = 1 << 6 };
enum { PGSERR = 1 << 7, ERRORS = 0xfa };
enum { PAGE_BYTES = 2048, ALL_PAGES = 0x007f0000, NO_PAGES = 0x0000007f, ERASED = 0xff };
#define LOCK 0x80000000U
#define FIRST_KEY 0x45670123U
#define SECOND_KEY 0xcdef89abU
#define OPTIONS 0xffeff8aaU

static const struct register_name others[] = {
    {0x04, "PDKEYR"},
    {0x10, "OPTKEYR"},
    {0x14, "LVEKEYR"},
    {0x30, "ECCR"},
    {0x44, "NSBOOTADD0R"},
    {0x48, "NSBOOTADD1R"},
    {0x4c, "SECBOOTADD0R"},
    {0x54, "SECWM1R2"},
    {0x58, "WRP1AR"},
    {0x5c, "WRP1BR"},
    {0x64, "SECWM2R2"},
    {0x68, "WRP2AR"},
    {0x6c, "WRP2BR"},
    {0x80, "SECBB1R1"},
    {0x84, "SECBB1R2"},
    {0x88, "SECBB1R3"},
    {0x8c, "SECBB1R4"},
    {0xa0, "SECBB2R1"},
    {0xa4, "SECBB2R2"},
    {0xa8, "SECBB2R3"},
    {0xac, "SECBB2R4"},
    {0xc0, "SECHDPCR"},
    {0, NULL},
};

void flash_reset(struct flash *flash)
{
    flash->controller =
        (struct flash_controller){.operators = {{.control = LOCK}, {.control = LOCK}}};
}

static bool refuse(struct flash_operator *world, uint32_t error)
{
    world->status |= error;
    world->has_first_word = false;
    return false;
}

static bool succeed(struct flash_operator *world)
{
    world->status |= flag_if(world->control & EOPIE, EOP);
    world->has_first_word = false;
    return true;
}

bool flash_store(struct flash *flash, uint32_t offset, uint32_t size, uint32_t value)
{
    struct flash_operator *world = &flash->controller.operators[flash_is_secure(offset)];
    if (!(world->control & PG) || world->status & ERRORS)
        return refuse(world, PGSERR);
    if (size != 4)
        return refuse(world, SIZERR);
    if (world->has_first_word ? offset != world->first_word_at + 4 : offset % 8 != 0)
        return refuse(world, PGAERR);
    if (!world->has_first_word) {
        world->has_first_word = true;
        world->first_word = value;
        world->first_word_at = offset;
        return false;
    }

    /* Zeroes alone may be written over what is not erased. */
    uint8_t *cell = &flash->bytes[world->first_word_at];
    if ((load_le32(cell) & load_le32(cell + 4)) != UINT32_MAX && (world->first_word | value))
        return refuse(world, PROGERR);
    store_le32(cell, world->first_word);
    store_le32(cell + 4, value);
    return succeed(world);
}

static bool erase(struct flash *flash, bool secure)
{
    struct flash_operator *world = &flash->controller.operators[secure];
    uint32_t control = world->control;
    uint32_t kind = control & (PG | PER | MER1 | MER2);
    world->control &= ~(uint32_t)STRT;
    if ((kind != PER && kind != MER1 && kind != MER2) || world->status & ERRORS)
        return refuse(world, PGSERR);

    bool second_bank = kind == PER ? control & BKER : kind == MER2;
    uint32_t start = flag_if(second_bank, FLASH_BANK_BYTES) +
                     flag_if(kind == PER, bits(control, 9, 3) * PAGE_BYTES);
    if (flash_is_secure(start) != secure)
        return refuse(world, WRPERR);
    memset(&flash->bytes[start], ERASED, kind == PER ? PAGE_BYTES : FLASH_BANK_BYTES);
    return succeed(world);
}

static void take_key(struct flash_operator *world, uint32_t key)
{
    if (world->has_first_key && key == SECOND_KEY)
        world->control &= ~LOCK;
    world->has_first_key = key == FIRST_KEY;
}

/* The Secure register of each pair follows the Non-secure one. */
static bool operate(struct flash *flash, struct register_access *access)
{
    bool secure = access->offset % 8;
    struct flash_operator *world = &flash->controller.operators[secure];
    if (secure && !access->secure) {
        access->illegal = true;
    } else if (access->offset <= SECKEYR) {
        take_key(world, register_ones(access));
    } else if (access->offset <= SECSR) {
        world->status &= ~register_ones(access);
        register_read_only(access, world->status);
    } else {
        register_plain(access, &world->control,
                       flag_if(!(world->control & LOCK), CONTROL_WRITABLE | LOCK));
    }
    return world->control & STRT && erase(flash, secure);
}

bool flash_access(struct flash *flash, struct register_access *access)
{
    struct flash_controller *controller = &flash->controller;
    if (controller->privcfgr && !access->privileged)
        return false;
    switch (access->offset) {
    case NSKEYR:
    case SECKEYR:
    case NSSR:
    case SECSR:
    case NSCR:
    case SECCR: return operate(flash, access);
    case ACR: register_plain(access, &controller->acr, 0xe00f); break;
    case OPTR: register_read_only(access, OPTIONS); break;
    case SECWM1R1: register_read_only(access, ALL_PAGES); break;
    case SECWM2R1: register_read_only(access, NO_PAGES); break;
    case PRIVCFGR:
        register_secure_setting(access, &controller->privcfgr, access->privileged);
        break;
    default: register_unmodelled(access, others);
    }
    return false;
}

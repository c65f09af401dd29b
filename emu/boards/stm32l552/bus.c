#include "emu/boards/stm32l552/board.h"
#include "emu/core/bytes.h"

/* Only the SAU can make a Secure alias callable; the IDAU merely allows it. */
struct armv8m_idau stm32_idau(uint32_t address)
{
    static const uint32_t starts[] = {0x00000000, 0x08000000, 0x0c000000, 0x10000000, 0x20000000,
                                      0x30000000, 0x40000000, 0x50000000, 0x60000000};
    enum { SECURE_REGIONS = 1 << 2 | 1 << 5 | 1 << 7 };
    uint8_t region = COUNT_OF(starts) - 1;
    while (address < starts[region])
        region--;
    return (struct armv8m_idau){
        bit(SECURE_REGIONS, region) ? SECURITY_CALLABLE : SECURITY_NONSECURE, region};
}

bool stm32_enforces_gtzc(const struct stm32l552 *board)
{
    return !bit(board->config.disabled_rules, STM32_RULE_GTZC);
}

static bool allows_flash(const struct stm32l552 *board, uint32_t offset, bool secure)
{
    return flash_is_secure(offset) == secure || !stm32_enforces_gtzc(board);
}

static bool allows_sram(const struct stm32l552 *board, uint32_t offset, bool secure)
{
    return gtzc_allows_ram(&board->state.devices.gtzc, offset, secure) ||
           !stm32_enforces_gtzc(board);
}

bool stm32_find_memory(void *context, uint32_t address, bool secure, struct armv8m_memory *found)
{
    struct stm32l552 *board = context;
    uint32_t offset = stm32_flash_offset(address);
    if (offset < FLASH_BYTES) {
        uint32_t start = offset - offset % FLASH_BANK_BYTES;
        *found = (struct armv8m_memory){address - offset + start, FLASH_BANK_BYTES,
                                        &board->state.flash.bytes[start], true};
        return allows_flash(board, offset, secure);
    }

    offset = stm32_sram_offset(address);
    if (offset >= SRAM_BYTES || !allows_sram(board, offset, secure))
        return false;
    uint32_t start = 0;
    uint32_t end = SRAM_BYTES;
    if (stm32_enforces_gtzc(board))
        gtzc_allowed_ram(&board->state.devices.gtzc, offset, secure, &start, &end);
    *found = (struct armv8m_memory){address - offset + start, end - start,
                                    &board->state.sram[start], false};
    return true;
}

uint8_t *stm32_storage(struct stm32l552 *board, uint32_t address)
{
    if (stm32_flash_offset(address) < FLASH_BYTES)
        return &board->state.flash.bytes[stm32_flash_offset(address)];
    if (stm32_sram_offset(address) < SRAM_BYTES)
        return &board->state.sram[stm32_sram_offset(address)];
    return NULL;
}

/* Until firmware clears the flag, further refusals by the same client are not news. */
void stm32_refuse(struct stm32l552 *board, const struct armv8m_access *access, bool by_dma,
                  enum gtzc_client client, const char *target)
{
    if (!gtzc_note_illegal_access(&board->state.devices.gtzc, client))
        return;
    stm32_devices_changed(board);

    struct violation violation = {
        .rule = board->machine.ops->rules[STM32_RULE_GTZC],
        .instruction = board->cpu.state.pc,
        .address = access->address,
        .by_dma = by_dma,
    };
    char master[32] = "DMA transfer";
    if (!by_dma)
        snprintf(master, sizeof master, "access at %08x", violation.instruction);
    snprintf(violation.explanation, sizeof violation.explanation,
             "a %s %s tried to %s %08x, which is in %s %s; the TrustZone controller refused it",
             access->secure ? "Secure" : "Non-secure", master, access->is_write ? "write" : "read",
             access->address, access->secure ? "Non-secure" : "Secure", target);
    stm32_report(board, &violation);
}

static void load(const uint8_t *bytes, uint32_t size, uint32_t *value)
{
    *value = size == 4 ? load_le32(bytes) : size == 2 ? load_le16(bytes) : *bytes;
}

static void access_flash(struct stm32l552 *board, const struct armv8m_access *access,
                         uint32_t *value, bool by_dma)
{
    uint32_t offset = stm32_flash_offset(access->address);
    if (!allows_flash(board, offset, access->secure))
        stm32_refuse(board, access, by_dma, GTZC_FLASH, "flash");
    else if (!access->is_write)
        load(&board->state.flash.bytes[offset], access->size, value);
    else if (flash_store(&board->state.flash, offset, access->size, *value))
        armv8m_invalidate(&board->cpu);
}

static void access_sram(struct stm32l552 *board, const struct armv8m_access *access,
                        uint32_t *value, bool by_dma)
{
    uint32_t offset = stm32_sram_offset(access->address);
    uint8_t *bytes = &board->state.sram[offset];
    if (!allows_sram(board, offset, access->secure)) {
        stm32_refuse(board, access, by_dma, offset < SRAM1_BYTES ? GTZC_SRAM1 : GTZC_SRAM2, "RAM");
    } else if (!access->is_write) {
        load(bytes, access->size, value);
    } else {
        for (uint32_t i = 0; i < access->size; i++)
            bytes[i] = (uint8_t)(*value >> 8 * i);
        armv8m_memory_changed(&board->cpu, bytes, access->size);
    }
}

bool stm32_transact(struct stm32l552 *board, const struct armv8m_access *access, uint32_t *value,
                    bool by_dma)
{
    if (!access->is_write)
        *value = 0;
    if (stm32_flash_offset(access->address) < FLASH_BYTES)
        access_flash(board, access, value, by_dma);
    else if (stm32_sram_offset(access->address) < SRAM_BYTES)
        access_sram(board, access, value, by_dma);
    else
        return stm32_access_device(board, access, value, by_dma) ||
               stm32_access_absent(board, access);
    return true;
}

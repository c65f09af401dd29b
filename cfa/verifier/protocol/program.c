#include "cfa/verifier/protocol/program.h"

#include <openssl/sha.h>
#include <stdlib.h>
#include <string.h>

#include "emu/core/bytes.h"

enum {
    ACFA_PROGRAM_START = 0xe000,
    ACFA_PROGRAM_BYTES = 0x2000,
    ACFA_AFTER_BOOT_TRIGGER = 0xe040,
    MSP430_BRANCH_IMMEDIATE = 0x4030,
    MSP430_SET_STATUS_BITS = 0xd032,
    MSP430_LOW_POWER_4 = 0x00f0,

    STM32_FLASH_START = 0x08040000,
    STM32_FLASH_BYTES = 0x40000,
    STM32_MPU_GRANULE = 32,
    STM32_ERASED_BYTE = 0xff,
};

/* An image without symbols still shows where the runtime ends the region: at a branch to the next
 * instruction, which turns the CPU off. */
static bool recognise_acfa_region(const struct image *image, struct wire_settings *settings)
{
    uint8_t memory[ACFA_PROGRAM_BYTES] = {0};
    image_read(image, ACFA_PROGRAM_START, memory, sizeof memory);
    for (uint32_t offset = 0; offset + 8 <= sizeof memory; offset += 2) {
        const uint8_t *code = memory + offset;
        uint32_t address = ACFA_PROGRAM_START + offset;
        if (load_le16(code) == MSP430_BRANCH_IMMEDIATE && load_le16(code + 2) == address + 4 &&
            load_le16(code + 4) == MSP430_SET_STATUS_BITS &&
            load_le16(code + 6) == MSP430_LOW_POWER_4) {
            settings->region_start = ACFA_AFTER_BOOT_TRIGGER;
            settings->region_end = address;
            return true;
        }
    }
    return false;
}

static bool find_acfa_region(const struct image *image, struct wire_settings *settings,
                             struct error *error)
{
    const struct symbol *start = image_find_symbol(image, "attested_start");
    const struct symbol *end = image_find_symbol(image, "attested_end");
    if (start && end) {
        settings->region_start = start->address;
        settings->region_end = end->address;
    } else if (!recognise_acfa_region(image, settings)) {
        return error_set(error, "the image does not say what to attest: it needs the symbols "
                                "attested_start and attested_end, which 'cfasim build' adds");
    }
    if (settings->region_start < ACFA_PROGRAM_START ||
        settings->region_start > settings->region_end ||
        settings->region_end >= ACFA_PROGRAM_START + ACFA_PROGRAM_BYTES)
        return error_set(error, "the attested region %x-%x is not a part of program memory",
                         settings->region_start, settings->region_end);
    return true;
}

static uint32_t used_flash_bytes(const struct image *image)
{
    uint32_t used = 0;
    for (size_t i = 0; i < image->segments.count; i++) {
        const struct segment *segment = &image->segments.items[i];
        uint32_t offset = segment->address - STM32_FLASH_START;
        if (offset < STM32_FLASH_BYTES)
            used = MAX(used, offset + MIN(segment->size, STM32_FLASH_BYTES - offset));
    }
    return (used + STM32_MPU_GRANULE - 1) / STM32_MPU_GRANULE * STM32_MPU_GRANULE;
}

bool program_find_region(const struct image *image, enum board_id board,
                         struct wire_settings *settings, struct error *error)
{
    if (board == BOARD_ACFA)
        return find_acfa_region(image, settings, error);

    settings->region_start = STM32_FLASH_START;
    settings->region_end = STM32_FLASH_START + used_flash_bytes(image);
    if (settings->region_end == settings->region_start)
        return error_set(error, "the image has nothing to attest in Non-secure flash, at %08x",
                         STM32_FLASH_START);
    return true;
}

void program_digest(const struct image *image, enum board_id board,
                    uint8_t digest[WIRE_DIGEST_BYTES])
{
    bool is_acfa = board == BOARD_ACFA;
    size_t size = is_acfa ? ACFA_PROGRAM_BYTES : used_flash_bytes(image);
    uint8_t *memory = memory_new(size + 1, 1);
    if (!is_acfa)
        memset(memory, STM32_ERASED_BYTE, size);
    image_read(image, is_acfa ? ACFA_PROGRAM_START : STM32_FLASH_START, memory, size);
    SHA256(memory, size, digest);
    free(memory);
}

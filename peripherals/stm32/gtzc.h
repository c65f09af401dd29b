/* The global TrustZone controller, which judges transactions on the bus, those of DMA included:
 *
 *     TZSC    which devices are Secure or privileged
 *     MPCBB   which blocks of 256 bytes of RAM are Secure; one for each of the two SRAMs
 *     TZIC    notes each illegal access, and interrupts for it
 *
 * An illegal access reads 0 and writes nothing. It is no bus error. */
#pragma once

#include "peripherals/stm32/access.h"

enum { SRAM1_BYTES = 192 * 1024, SRAM_BYTES = 256 * 1024, MPCBB_BLOCK_BYTES = 256 };

/* Places in the TZIC's registers and, below GTZC_SECURABLE_END, in the TZSC's. */
enum gtzc_client {
    GTZC_LPUART1 = 21,
    GTZC_ICACHE = 32 + 10,
    GTZC_SECURABLE_END = 32 + 19,
    GTZC_PWR = 32 + 20,
    GTZC_DMA1 = 32 + 22,
    GTZC_DMA2,
    GTZC_RCC = 32 + 25,
    GTZC_FLASH,
    GTZC_FLASH_REGISTERS,
    GTZC_TZSC = 64,
    GTZC_TZIC,
    GTZC_SRAM1 = 64 + 4,
    GTZC_MPCBB1,
    GTZC_SRAM2,
    GTZC_MPCBB2,
    GTZC_NONE = 96,
};

struct gtzc {
    uint32_t tzsc_locked;
    uint32_t secure[2], privileged[2];
    uint32_t interrupts[3], flags[3];
    uint32_t mpcbb_control[2], mpcbb_locks[2];
    uint32_t secure_blocks[SRAM_BYTES / MPCBB_BLOCK_BYTES / 32]; /* of both SRAMs */
};

void gtzc_reset(struct gtzc *gtzc);
void gtzc_access_tzsc(struct gtzc *gtzc, struct register_access *access);
void gtzc_access_tzic(struct gtzc *gtzc, struct register_access *access);
void gtzc_access_mpcbb(struct gtzc *gtzc, unsigned sram, struct register_access *access);

bool gtzc_device_is_secure(const struct gtzc *gtzc, enum gtzc_client client);
bool gtzc_device_is_privileged(const struct gtzc *gtzc, enum gtzc_client client);
bool gtzc_allows_ram(const struct gtzc *gtzc, uint32_t offset, bool secure);
/* The widest range around an allowed offset that is all allowed. */
void gtzc_allowed_ram(const struct gtzc *gtzc, uint32_t offset, bool secure, uint32_t *start,
                      uint32_t *end);

/* False if one by the same client is noted already. */
bool gtzc_note_illegal_access(struct gtzc *gtzc, enum gtzc_client client);
bool gtzc_requests(const struct gtzc *gtzc);

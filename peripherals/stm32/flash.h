/* The flash memory and its controller: wait states, programming by double words, and erasing by
 * pages or banks, each done at once. The option bytes are fixed: TrustZone on, two banks, the first
 * Secure and the second not. */
#pragma once

#include "peripherals/stm32/access.h"

enum { FLASH_BANK_BYTES = 256 * 1024, FLASH_BYTES = 2 * FLASH_BANK_BYTES };

/* Each world has its own set of registers, for its own bank. */
struct flash_operator {
    uint32_t control, status;
    bool has_first_key;
    bool has_first_word;
    uint32_t first_word, first_word_at;
};

struct flash_controller {
    uint32_t acr, privcfgr;
    struct flash_operator operators[2]; /* Non-secure, Secure */
};

struct flash {
    struct flash_controller controller;
    uint8_t bytes[FLASH_BYTES];
};

void flash_reset(struct flash *flash);
/* Both are true if the memory has changed. */
bool flash_access(struct flash *flash, struct register_access *access);
/* A store into the memory itself, by the world that owns the bank. */
bool flash_store(struct flash *flash, uint32_t offset, uint32_t size, uint32_t value);

static inline bool flash_is_secure(uint32_t offset)
{
    return offset < FLASH_BANK_BYTES;
}

static inline uint8_t flash_wait_states(const struct flash *flash)
{
    return flash->controller.acr & 0xf;
}

/* What the two worlds agree on. Both C and assembly include it; the linker scripts repeat the
 * addresses. */
#pragma once

#define GATEWAYS_START 0x0c03e000
#define GATEWAYS_END 0x0c040000
#define NONSECURE_FLASH_START 0x08040000
#define NONSECURE_FLASH_END 0x08080000
#define NONSECURE_RAM_START 0x20018000
#define NONSECURE_RAM_END 0x20040000

/* Each gateway is an SG and a branch. */
#define GATEWAY_LOG_COND_BR (GATEWAYS_START + 0)
#define GATEWAY_LOG_CALL (GATEWAYS_START + 8)
#define GATEWAY_LOG_RET (GATEWAYS_START + 16)
#define GATEWAY_RECORD_OUTPUT_DATA (GATEWAYS_START + 24)

/* "CFA" and the version of struct application_header. */
#define APPLICATION_MAGIC 0x01414643

#ifndef __ASSEMBLER__

#include <stdint.h>

/* At the start of Non-secure flash. The Secure world prepares RAM from it, so that the log covers
 * every Non-secure instruction that runs. */
struct application_header {
    uint32_t stack_top;
    uint32_t entry;
    uint32_t magic;
    uint32_t data_image;
    uint32_t data_start;
    uint32_t data_end; /* and the start of what is zeroed */
    uint32_t zeroed_end;
};

#endif

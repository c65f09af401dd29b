/* Shared by the files of the stm32l552 board:
 *
 *     stm32l552.c   making one, and its state
 *     run.c         instructions, sleep and reset, in order of time
 *     bus.c         the memory map, and what the TrustZone controller refuses
 *     devices.c     peripherals, their clocks and their interrupt lines
 *     absent.c      what the chip has and the emulator lacks
 *     gateways.c    transfers to the audit, and the Secure world's log to debuggers
 *     registers.c   the core's registers by number
 *     inspect.c     what debuggers and attackers may do to memory
 *
 * Devices change of themselves only between instructions. */
#pragma once

#include "cfa/log/audit.h"
#include "emu/armv8m/armv8m.h"
#include "emu/boards/stm32l552/stm32l552.h"
#include "peripherals/stm32/dma.h"
#include "peripherals/stm32/flash.h"
#include "peripherals/stm32/gpio.h"
#include "peripherals/stm32/gtzc.h"
#include "peripherals/stm32/icache.h"
#include "peripherals/stm32/lpuart.h"
#include "peripherals/stm32/pwr.h"
#include "peripherals/stm32/rcc.h"

/* Everything has a second address, which the IDAU calls Secure. The bus takes either. */
enum {
    STM32_FLASH = 0x08000000,
    STM32_FLASH_ALIAS = 0x04000000,
    STM32_SRAM = 0x20000000,
    STM32_DEVICES = 0x40000000,
    STM32_DMA1 = 0x40020000,
    STM32_ALIAS = 0x10000000,
};

enum { STM32_CLOCK_HZ = 110000000, STM32_DMA_CONTROLLERS = 2, STM32_MOST_WARNINGS = 256 };

/* In machine_ops.rules it follows the core's three. */
enum { STM32_RULE_GTZC = RULE_STACK_LIMIT + 1 };

enum stm32_gateway { STM32_LOG_BRANCH, STM32_LOG_CALL, STM32_LOG_RETURN, STM32_LOGGING_GATEWAYS };

struct stm32_devices {
    struct rcc rcc;
    struct pwr pwr;
    struct gtzc gtzc;
    struct stm32_gpio gpio[STM32_GPIO_PORTS];
    struct stm32_dma dma[STM32_DMA_CONTROLLERS];
    struct icache icache;
    struct lpuart lpuart;
    uint32_t lines; /* what the core was last told of the interrupt requests */
};

struct stm32_state {
    struct stm32_devices devices;
    struct audit audit;
    bool in_gateway;
    uint32_t gateway_entry; /* what that call is to log */

    uint32_t core_hz;
    uint64_t clock_changed_at;
    double seconds_before; /* that change */

    bool reset_requested;
    bool idle_reported;
    uint32_t warned_count;
    uint32_t warned[STM32_MOST_WARNINGS]; /* addresses */

    struct flash flash;
    uint8_t sram[SRAM_BYTES];
};

struct stm32l552 {
    struct machine machine;
    struct machine_config config;
    struct lockstep *lockstep;                 /* or NULL */
    uint32_t gateways[STM32_LOGGING_GATEWAYS]; /* 0 where the image names none */
    uint32_t log_address;                      /* likewise */
    bool pausing;
    uint64_t running_until;
    struct stm32_state state;
    struct armv8m cpu;
};

static inline struct stm32l552 *stm32_of(const struct machine *machine)
{
    return (struct stm32l552 *)machine;
}

/* Both are past the end for an address outside that memory. */
static inline uint32_t stm32_flash_offset(uint32_t address)
{
    return (address & ~(uint32_t)STM32_FLASH_ALIAS) - STM32_FLASH;
}

static inline uint32_t stm32_sram_offset(uint32_t address)
{
    return (address & ~(uint32_t)STM32_ALIAS) - STM32_SRAM;
}

/* stm32l552.c */
/* Once for each address. */
void stm32_warn(struct stm32l552 *board, uint32_t address, const char *format, ...)
    PRINTF_LIKE(3, 4);
void stm32_report(struct stm32l552 *board, struct violation *violation);
uint64_t stm32_world_time(const struct stm32l552 *board);
double stm32_seconds(const struct stm32l552 *board);

/* run.c */
enum machine_stop stm32_run(struct machine *machine, uint64_t until);
void stm32_reset(struct stm32l552 *board, bool by_software);

/* bus.c */
struct armv8m_idau stm32_idau(uint32_t address);
bool stm32_find_memory(void *context, uint32_t address, bool secure, struct armv8m_memory *found);
/* The byte of flash or RAM at an address, or NULL. */
uint8_t *stm32_storage(struct stm32l552 *board, uint32_t address);
/* False is a bus error. */
bool stm32_transact(struct stm32l552 *board, const struct armv8m_access *access, uint32_t *value,
                    bool by_dma);
bool stm32_enforces_gtzc(const struct stm32l552 *board);
void stm32_refuse(struct stm32l552 *board, const struct armv8m_access *access, bool by_dma,
                  enum gtzc_client client, const char *target);

/* devices.c */
void stm32_reset_devices(struct stm32l552 *board, bool by_software);
/* False if no modelled device is there. */
bool stm32_access_device(struct stm32l552 *board, const struct armv8m_access *access,
                         uint32_t *value, bool by_dma);
void stm32_advance_devices(struct stm32l552 *board);
/* After anything that may have changed an interrupt request or the next event. */
void stm32_devices_changed(struct stm32l552 *board);
uint64_t stm32_next_device_event(const struct stm32l552 *board);
bool stm32_input_would_wake(const struct stm32l552 *board);
void stm32_time_flash(struct stm32l552 *board);
uint32_t stm32_read_cache(void *context, uint32_t address);

/* absent.c */
/* False if the chip has nothing there either. */
bool stm32_access_absent(struct stm32l552 *board, const struct armv8m_access *access);
void stm32_warn_of_core_register(void *context, uint32_t address);

/* gateways.c */
void stm32_find_gateways(struct stm32l552 *board);
void stm32_enter_gateway(void *context, uint32_t address);
void stm32_leave_gateway(void *context);
void stm32_view_log(struct machine *machine, struct log_view *view);

/* registers.c */
extern const char *const stm32_register_names[];
uint32_t stm32_read_register(const struct machine *machine, unsigned index);
void stm32_write_register(struct machine *machine, unsigned index, uint32_t value);

/* inspect.c */
bool stm32_peek(struct machine *machine, uint32_t address, uint8_t *bytes, size_t size);
bool stm32_poke(struct machine *machine, uint32_t address, const uint8_t *bytes, size_t size);
void stm32_store_as_program(struct machine *machine, uint32_t address, const uint8_t *bytes,
                            size_t size);
void stm32_start_dma(struct machine *machine, uint32_t from, uint32_t to, uint32_t size);

/* Shared by the files of the acfa board:
 *
 *     acfa.c         making one, and its state
 *     run.c          instructions, interrupts, sleep and reset, in order of time
 *     bus.c          the memory map and its guards
 *     devices.c      peripherals and their interrupt lines
 *     attestation.c  transfers to the log, slices to the probe
 *     speculation.c  BlockMem to the detectors, and batches of transfers through them
 *     zones.c        how far the CPU may run before the monitors need a look
 *     dma_port.c     sharing memory with the DMA controller
 *     inspect.c      what debuggers and attackers may do
 *
 * An instruction occupies whole cycles, and is interrupted only in its last. */
#pragma once

#include "cfa/acfa/access_monitor.h"
#include "cfa/acfa/branch_monitor.h"
#include "cfa/acfa/log_monitor.h"
#include "cfa/log/audit.h"
#include "emu/boards/acfa/acfa.h"
#include "emu/msp430/msp430.h"
#include "peripherals/msp430/dma.h"
#include "peripherals/msp430/gpio.h"
#include "peripherals/msp430/multiplier.h"
#include "peripherals/msp430/timer_a.h"
#include "peripherals/msp430/uart.h"
#include "peripherals/msp430/watchdog.h"
#include "speccfa/blockmem.h"
#include "speccfa/detect_cache.h"

enum acfa_vector {
    VECTOR_PORT1 = 2,
    VECTOR_PORT2 = 3,
    VECTOR_DMA = 4,
    VECTOR_UART_TRANSMIT = 6,
    VECTOR_TIMER = 8,
    VECTOR_WATCHDOG = 10,
    VECTOR_UART_RECEIVE = 11,
    VECTOR_ACFA = 13, /* ignores GIE */
};

enum acfa_warning { WARN_SECOND_FLUSH, WARN_ROM_CONSTANT, WARN_TIMER, WARN_BLOCKMEM };

/* Each has its own port, so DMA waits only for a CPU that is using the same one. */
enum acfa_memory { MEMORY_NONE, MEMORY_PERIPHERAL, MEMORY_DATA, MEMORY_CODE };

enum acfa_paging { PAGES_UNSET, PAGES_NONE, PAGES_PROGRAM, PAGES_ROUTINE };

struct acfa_devices {
    struct msp430_clock clock;
    struct timer_a timer;
    struct watchdog watchdog;
    struct multiplier multiplier;
    struct msp430_gpio gpio;
    struct msp430_dma dma;
    struct msp430_uart uart;

    /* What the CPU last saw of the interrupt lines, a bit for each vector, and when they may
     * next differ. A write to a device comes too late for the cycle that it is made in. */
    uint16_t lines;
    uint64_t lines_change_at;
    uint64_t watchdog_reset_at;
};

struct acfa_attestation {
    struct branch_monitor branches;
    struct log_monitor log;
    struct audit audit;
    bool awaits_exit;         /* a slice is with the TCB: after a reset it is delivered again */
    struct subpaths expected; /* as the TCB left them */
    bool blockmem_changed;    /* since the TCB last left */
    bool region_finished;
    bool interrupt_unlogged; /* the branch monitor has seen one accepted, and no entry for it */
};

struct acfa_state {
    struct acfa_devices devices;
    struct acfa_attestation attestation;

    uint16_t last_pc;  /* as the monitors last saw it */
    uint64_t reset_at; /* the cycle in which a violation resets the MCU, or NEVER */
    uint16_t entering; /* the requests at an interrupt that is accepted and not yet entered */
    uint16_t entering_from;
    bool woken;             /* it was accepted in sleep */
    uint64_t trusted_since; /* or NEVER */
    uint64_t trusted_cycles;
    bool idle_reported;
    uint32_t warned; /* a bit for each enum acfa_warning */

    /* For DMA: the CPU's latest data access, and the instruction that it is in. */
    enum acfa_memory memory_in_use;
    uint64_t memory_in_use_at;
    uint64_t fetch_cycles_from;
    uint8_t fetch_cycles; /* a bit for each cycle */
};

struct acfa {
    struct machine machine;
    struct machine_config config;
    uint8_t probe_blockmem[BLOCKMEM_BYTES];
    bool pausing;
    struct acfa_state state;

    /* What the CPU's zones and direct pages were last set up for. */
    struct branch_monitor zoned;
    enum acfa_paging paging;
    struct detect_cache detect_cache;

    struct msp430 cpu;
};

static inline struct acfa *acfa_of(const struct machine *machine)
{
    return (struct acfa *)machine;
}

static inline uint16_t acfa_pc(const struct acfa *board)
{
    return board->cpu.state.registers[MSP430_PC];
}

static inline uint64_t acfa_next_reset(const struct acfa *board)
{
    return MIN(board->state.reset_at, board->state.devices.watchdog_reset_at);
}

/* Makes the CPU return after the present instruction. */
static inline void acfa_look_up(struct acfa *board)
{
    board->cpu.deadline = 0;
}

/* acfa.c */
void acfa_warn(struct acfa *board, enum acfa_warning warning, const char *format, ...)
    PRINTF_LIKE(3, 4);
uint64_t acfa_world_time(const struct acfa *board, uint64_t cycle);

/* run.c */
enum machine_stop acfa_run(struct machine *machine, uint64_t until);
void acfa_reset(struct acfa *board);

/* bus.c */
enum acfa_memory acfa_memory_at(uint16_t address);
/* False if the rule is RULE_NONE or turned off. Otherwise the MCU resets in the next cycle. */
bool acfa_enforce(struct acfa *board, enum acfa_rule rule, struct guarded_access access,
                  uint64_t cycle);
/* Past the guards. A load gives the whole word. */
uint16_t acfa_load(struct acfa *board, uint16_t address, uint64_t cycle);
void acfa_store(struct acfa *board, struct msp430_access access, uint16_t value, bool by_dma);
uint16_t acfa_cpu_read(void *context, struct msp430_access access);
void acfa_cpu_write(void *context, struct msp430_access access, uint16_t value);
void acfa_choose_direct_pages(struct acfa *board);
/* Firmware spends most of its time polling the UART, so for one run of the CPU its registers are
 * laid out as plain memory. Returns the last cycle in which an instruction may start. */
uint64_t acfa_show_uart(struct acfa *board);
void acfa_hide_uart(struct acfa *board);

/* devices.c */
void acfa_reset_devices(struct acfa *board, uint64_t cycle);
uint16_t acfa_read_device(struct acfa *board, uint16_t address, uint64_t cycle);
uint16_t acfa_peek_device(const struct acfa *board, uint16_t address);
void acfa_write_device(struct acfa *board, struct register_write write);
/* Something has changed what the devices will do from this cycle on. */
void acfa_devices_changed(struct acfa *board, uint64_t cycle);
uint16_t acfa_interrupt_lines(struct acfa *board, uint64_t cycle);
void acfa_acknowledge_device(struct acfa *board, enum acfa_vector vector, uint64_t cycle);

/* zones.c */
void acfa_choose_all_zones(struct acfa *board);
void acfa_choose_zones(struct acfa *board);
bool acfa_must_step(const struct acfa *board);
/* Both the last instruction and the next are in the region, and neither is watched. */
bool acfa_runs_in_region(const struct acfa *board);
size_t acfa_transfer_limit(const struct acfa *board);

/* attestation.c */
void acfa_take_transfers(struct acfa *board);
/* Takes a batch that stopped only because it could have filled the log. True if matches have left
 * room, so that the CPU can go straight on. */
bool acfa_make_room(struct acfa *board);

void acfa_log_interrupt(struct acfa *board, uint16_t from, bool stutters);
void acfa_log_reset(struct acfa *board);
void acfa_enter_trusted(struct acfa *board);
void acfa_begin_tcb_exit(struct acfa *board);
const struct logger *acfa_current_log(struct acfa *board);

/* speculation.c */
void acfa_blockmem_written(struct acfa *board);
void acfa_take_up_blockmem(struct acfa *board);
/* Logs the CPU's transfers from `first` on, up to `end` or to one that would fill the log. Returns
 * where it stopped. */
size_t acfa_speculate_on(struct acfa *board, size_t first, size_t end);

/* dma_port.c */
void acfa_dma_note_instruction(struct acfa *board);
/* Serves the controller in the cycles before this one. */
void acfa_dma_catch_up(struct acfa *board, uint64_t cycle);

/* inspect.c */
uint32_t acfa_read_register(const struct machine *machine, unsigned index);
void acfa_write_register(struct machine *machine, unsigned index, uint32_t value);
bool acfa_peek(struct machine *machine, uint32_t address, uint8_t *bytes, size_t size);
bool acfa_poke(struct machine *machine, uint32_t address, const uint8_t *bytes, size_t size);
void acfa_store_as_program(struct machine *machine, uint32_t address, const uint8_t *bytes,
                           size_t size);
void acfa_start_dma(struct machine *machine, uint32_t from, uint32_t to, uint32_t size);
void acfa_view_log(struct machine *machine, struct log_view *view);

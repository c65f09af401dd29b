#include <string.h>

#include "emu/boards/acfa/board.h"
#include "emu/core/bytes.h"

enum acfa_memory acfa_memory_at(uint16_t address)
{
    if (address < ACFA_RAM_START)
        return MEMORY_PERIPHERAL;
    if (address < ACFA_RAM_END || acfa_within(address, ACFA_KEY_START, ACFA_KEY_END))
        return MEMORY_DATA;
    return address >= ACFA_TCB_ENTRY ? MEMORY_CODE : MEMORY_NONE;
}

bool acfa_enforce(struct acfa *board, enum acfa_rule rule, struct guarded_access access,
                  uint64_t cycle)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    if (rule == RULE_NONE || board->config.disabled_rules >> rule & 1)
        return false;
    if (board->state.reset_at != NEVER)
        return true;
    board->state.reset_at = cycle + 1;
    acfa_look_up(board);

    struct violation violation = {acfa_rule_names[rule], cycle,         access.instruction,
                                  access.address,        access.by_dma, ""};
    access_monitor_explain(rule, access, violation.explanation, sizeof violation.explanation);
    if (hooks->violation)
        hooks->violation(hooks->context, &violation);
    return true;
}

static bool in_blockmem(uint16_t address)
{
    return acfa_within(address, BLOCKMEM_START, BLOCKMEM_START + BLOCKMEM_BYTES);
}

uint16_t acfa_load(struct acfa *board, uint16_t address, uint64_t cycle)
{
    const struct acfa_attestation *attestation = &board->state.attestation;
    address &= 0xfffe;
    if (address < ACFA_CHALLENGE)
        return acfa_read_device(board, address, cycle);
    if (address == ACFA_ER_MIN)
        return attestation->branches.er_min;
    if (address == ACFA_ER_MAX)
        return attestation->branches.er_max;
    if (address == ACFA_LOG_POINTER)
        return (uint16_t)(2 * acfa_current_log(board)->count);
    if (acfa_within(address, ACFA_LOG_START, ACFA_LOG_END))
        return logger_word(acfa_current_log(board), (address - ACFA_LOG_START) / 2U);
    if (acfa_within(address, ACFA_MIRROR_START, ACFA_TCB_ENTRY))
        return logger_word(acfa_current_log(board), (address - ACFA_MIRROR_START) / 2U);
    return load_le16(board->cpu.memory + address);
}

static void store_plain(struct acfa *board, struct msp430_access access, uint16_t value)
{
    if (access.byte)
        board->cpu.memory[access.address] = (uint8_t)value;
    else
        store_le16(board->cpu.memory + (access.address & 0xfffe), value);
}

static void store_bound(struct acfa *board, uint16_t *bound, uint16_t value)
{
    if (*bound == value)
        return;
    acfa_take_transfers(board);
    *bound = value;
    acfa_look_up(board);
}

/* The CPU has no path by which to write program memory, and nothing can write the log. */
void acfa_store(struct acfa *board, struct msp430_access access, uint16_t value, bool by_dma)
{
    struct branch_monitor *branches = &board->state.attestation.branches;
    uint16_t address = access.address & 0xfffe;
    struct register_write write = {
        .address = address,
        .value = access.byte ? (uint16_t)((value & 0xff) * 0x101) : value,
        .low = !access.byte || access.address % 2 == 0,
        .high = !access.byte || access.address % 2 == 1,
        .cycle = access.cycle,
    };
    if (acfa_within(address, ACFA_RAM_START, ACFA_RAM_END) ||
        acfa_within(address, ACFA_CHALLENGE, ACFA_ER_MIN)) {
        store_plain(board, access, value);
    } else if (address < ACFA_CHALLENGE) {
        acfa_write_device(board, write);
    } else if (address == ACFA_ER_MIN || address == ACFA_ER_MAX) {
        store_bound(board, address == ACFA_ER_MIN ? &branches->er_min : &branches->er_max,
                    write.value);
    } else if (in_blockmem(address)) {
        store_plain(board, access, value);
        acfa_blockmem_written(board);
    } else if (address >= ACFA_PROGRAM_START && by_dma) {
        store_plain(board, access, value);
        msp430_forget_code(&board->cpu, address);
    }
}

/* True if the access resets the MCU. */
static bool watch_cpu(struct acfa *board, struct msp430_access access, bool is_write)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    struct acfa_state *state = &board->state;
    if (dma_is_busy(&state->devices.dma)) {
        acfa_dma_catch_up(board, access.cycle);
        state->memory_in_use = acfa_memory_at(access.address);
        state->memory_in_use_at = access.cycle;
    }
    if (hooks->access)
        hooks->access(hooks->context, access.byte ? access.address : access.address & 0xfffeU,
                      access.byte ? 1 : 2, is_write);

    struct guarded_access guarded = {board->cpu.state.running, access.address, is_write, false};
    return acfa_enforce(board, access_monitor_judge(guarded, board->config.slice_bytes), guarded,
                        access.cycle);
}

uint16_t acfa_cpu_read(void *context, struct msp430_access access)
{
    struct acfa *board = context;
    uint16_t instruction = board->cpu.state.running;
    if (watch_cpu(board, access, false)) {
        board->cpu.aborted = true;
        return 0;
    }
    if (access.for_store && acfa_in_tcb(access.address) && acfa_in_tcb(instruction))
        acfa_warn(board, WARN_ROM_CONSTANT,
                  "erratum E6: the ROM instruction at %04x reads ROM and has a memory destination, "
                  "which on the FPGA can corrupt the next fetch",
                  instruction);
    uint16_t word = acfa_load(board, access.address, access.cycle);
    return access.byte ? (uint8_t)(access.address % 2 ? word >> 8 : word) : word;
}

/* The write that causes a reset still lands. */
void acfa_cpu_write(void *context, struct msp430_access access, uint16_t value)
{
    struct acfa *board = context;
    watch_cpu(board, access, true);
    if (access.cycle < board->state.reset_at)
        acfa_store(board, access, value, false);
}

static void set_pages(struct msp430 *cpu, uint32_t start, uint32_t end, unsigned flags)
{
    uint32_t first = start / MSP430_PAGE_BYTES;
    memset(cpu->direct + first, (int)flags, (end - 1) / MSP430_PAGE_BYTES + 1 - first);
}

uint64_t acfa_show_uart(struct acfa *board)
{
    const struct msp430_uart *uart = &board->state.devices.uart;
    uint64_t now = board->cpu.state.cycle;
    uint64_t until = uart_steady_until(uart, now);
    if (board->paging == PAGES_NONE || until <= now + MSP430_MAX_CYCLES)
        return NEVER;
    for (unsigned address = UART_START; address < UART_END; address += 2)
        store_le16(board->cpu.memory + address, uart_read(uart, (uint16_t)address, now));
    set_pages(&board->cpu, UART_START, UART_END, DIRECT_READ | DIRECT_READ_FOR_STORE);
    return until - MSP430_MAX_CYCLES;
}

void acfa_hide_uart(struct acfa *board)
{
    memset(board->cpu.memory + UART_START, 0, UART_END - UART_START);
    set_pages(&board->cpu, UART_START, UART_END, 0);
}

void acfa_choose_direct_pages(struct acfa *board)
{
    enum { READ = DIRECT_READ | DIRECT_READ_FOR_STORE, ALL = READ | DIRECT_WRITE };
    struct msp430 *cpu = &board->cpu;
    enum acfa_paging paging = acfa_in_routine(acfa_pc(board)) ? PAGES_ROUTINE : PAGES_PROGRAM;
    if (board->machine.hooks.access || dma_is_busy(&board->state.devices.dma))
        paging = PAGES_NONE;
    if (paging == board->paging)
        return;
    board->paging = paging;

    set_pages(cpu, 0, MSP430_MEMORY_BYTES, 0);
    if (paging == PAGES_NONE)
        return;
    set_pages(cpu, ACFA_RAM_START, ACFA_RAM_END, ALL);
    set_pages(cpu, ACFA_PRIVATE_START, ACFA_PRIVATE_END, paging == PAGES_ROUTINE ? ALL : 0);
    set_pages(cpu, ACFA_TCB_ENTRY, ACFA_PROGRAM_START, DIRECT_READ);
    set_pages(cpu, ACFA_PROGRAM_START, MSP430_MEMORY_BYTES, READ);
}

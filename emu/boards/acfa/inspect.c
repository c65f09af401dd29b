#include "emu/boards/acfa/board.h"
#include "emu/core/bytes.h"

uint32_t acfa_read_register(const struct machine *machine, unsigned index)
{
    const struct msp430_state *cpu = &acfa_of(machine)->cpu.state;
    if (index == MSP430_SR)
        return msp430_status(cpu);
    return index < MSP430_REGISTERS ? cpu->registers[index] : 0;
}

void acfa_write_register(struct machine *machine, unsigned index, uint32_t value)
{
    struct msp430_state *cpu = &acfa_of(machine)->cpu.state;
    if (index == MSP430_SR) {
        msp430_set_status(cpu, (uint16_t)value);
        cpu->control_changed_at = cpu->cycle;
    } else if (index < MSP430_REGISTERS) {
        cpu->registers[index] = (uint16_t)(index == MSP430_SP ? value & ~1U : value);
    }
}

static bool fits(uint32_t address, size_t size)
{
    return address <= MSP430_MEMORY_BYTES && size <= MSP430_MEMORY_BYTES - address;
}

bool acfa_peek(struct machine *machine, uint32_t address, uint8_t *bytes, size_t size)
{
    struct acfa *board = acfa_of(machine);
    if (!fits(address, size))
        return false;
    for (size_t i = 0; i < size; i++, address++) {
        uint16_t even = (uint16_t)(address & ~1U);
        uint16_t word = even < ACFA_CHALLENGE ? acfa_peek_device(board, even)
                                              : acfa_load(board, even, board->cpu.state.cycle);
        bytes[i] = (uint8_t)(word >> 8 * (address % 2));
    }
    return true;
}

/* Whole words where it can, since most device registers take nothing else. */
static struct msp430_access next_access(uint32_t address, size_t left, uint64_t cycle)
{
    return (struct msp430_access){(uint16_t)address, address % 2 || left == 1, false, cycle};
}

static uint16_t value_for(struct msp430_access access, const uint8_t *bytes)
{
    return access.byte ? *bytes : load_le16(bytes);
}

bool acfa_poke(struct machine *machine, uint32_t address, const uint8_t *bytes, size_t size)
{
    struct acfa *board = acfa_of(machine);
    if (!fits(address, size))
        return false;
    for (size_t at = 0; at < size;) {
        struct msp430_access access =
            next_access(address + (uint32_t)at, size - at, board->cpu.state.cycle);
        if (acfa_in_tcb(access.address) ||
            acfa_within(access.address, ACFA_KEY_START, ACFA_KEY_END)) {
            board->cpu.memory[access.address] = bytes[at++];
            msp430_forget_code(&board->cpu, access.address);
            continue;
        }
        acfa_store(board, access, value_for(access, bytes + at), true);
        at += access.byte ? 1 : 2;
    }
    return true;
}

void acfa_store_as_program(struct machine *machine, uint32_t address, const uint8_t *bytes,
                           size_t size)
{
    struct acfa *board = acfa_of(machine);
    board->cpu.state.running = acfa_pc(board);
    for (size_t at = 0; at < size && board->state.reset_at == NEVER;) {
        struct msp430_access access =
            next_access(address + (uint32_t)at, size - at, board->cpu.state.cycle);
        acfa_cpu_write(board, access, value_for(access, bytes + at));
        at += access.byte ? 1 : 2;
    }
}

void acfa_start_dma(struct machine *machine, uint32_t from, uint32_t to, uint32_t size)
{
    struct acfa *board = acfa_of(machine);
    bool by_bytes = (from | to | size) % 2;
    board->state.devices.dma = (struct msp430_dma){
        .source = (uint16_t)from,
        .destination = (uint16_t)to,
        .count = (uint16_t)(by_bytes ? size : size / 2),
        .control = (uint16_t)((size ? DMA_BUSY : 0) | (by_bytes ? DMA_BYTES : 0)),
        .cycle = board->cpu.state.cycle,
    };
}

void acfa_view_log(struct machine *machine, struct log_view *view)
{
    const struct logger *logger = acfa_current_log(acfa_of(machine));
    const struct block_detectors *detectors = &logger->detectors;
    view->capacity = logger->capacity;
    view->count = MIN(logger->count, logger->capacity);
    for (uint32_t i = 0; i < view->count; i++)
        view->entries[i] = logger->entries[i];
    view->repeat_count = logger->repeat.count;
    view->matches = logger->matches;

    view->blockmem.count = detectors->subpaths.count;
    for (uint32_t i = 0; i < detectors->subpaths.count; i++) {
        view->blockmem.paths[i] = detectors->subpaths.paths[i];
        view->detectors[i].state = DETECTOR_IDLE;
        view->detectors[i].progress = 0;
        if (logger->last_match == (int)i) {
            view->detectors[i].state = DETECTOR_DETECT;
            view->detectors[i].progress = detectors->subpaths.paths[i].length;
        } else if (detectors->monitoring >> i & 1) {
            view->detectors[i].state = DETECTOR_MONITOR;
            view->detectors[i].progress = detectors->progress[i];
        }
    }
}

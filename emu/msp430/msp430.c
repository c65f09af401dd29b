#include "emu/msp430/msp430.h"

#include <string.h>

#include "emu/core/bytes.h"
#include "emu/msp430/execute.h"

enum { CONTROL_BITS = MSP430_GIE | MSP430_CPUOFF | MSP430_OSCOFF | MSP430_SCG1 };

uint16_t msp430_status(const struct msp430_state *state)
{
    const struct msp430_flags *flags = &state->flags;
    return (uint16_t)(state->control | alu_carry(flags) * MSP430_C | alu_zero(flags) * MSP430_Z |
                      alu_negative(flags) * MSP430_N | alu_overflow(flags) * MSP430_V);
}

void msp430_set_status(struct msp430_state *state, uint16_t status)
{
    state->control = status & CONTROL_BITS;
    uint16_t addend = status & MSP430_V ? 0x8000 : 0;
    state->flags = (struct msp430_flags){
        .result = (status & MSP430_N ? RESULT_NEGATIVE_ZERO : 0U) |
                  (status & MSP430_C ? RESULT_CARRY : 0U) | !(status & MSP430_Z),
        .addend = addend,
        .augend = addend,
    };
}

void msp430_set_zone(struct msp430 *cpu, uint32_t start, uint32_t end, uint8_t zone)
{
    const struct msp430_slot *past = cpu->slots + (end + 1) / 2;
    for (struct msp430_slot *slot = cpu->slots + (start + 1) / 2; slot < past; slot++) {
        slot->handler = msp430_decode_and_execute;
        slot->zone = zone;
    }
}

void msp430_forget_code(struct msp430 *cpu, uint16_t address)
{
    for (unsigned back = 0; back < MSP430_MAX_WORDS; back++)
        cpu->slots[(uint16_t)(address - 2 * back) / 2].handler = msp430_decode_and_execute;
}

/* Data memory is not wired to the front end, which then keeps the last word that it fetched. */
uint16_t msp430_fetch_word(const struct msp430 *cpu, uint16_t address)
{
    return address < cpu->code_start ? cpu->state.prefetched
                                     : load_le16(cpu->memory + (address & ~1));
}

struct msp430_instruction msp430_fetch(const struct msp430 *cpu, uint16_t address)
{
    uint16_t words[MSP430_MAX_WORDS];
    for (unsigned i = 0; i < MSP430_MAX_WORDS; i++)
        words[i] = msp430_fetch_word(cpu, (uint16_t)(address + 2 * i));
    return msp430_decode(address, words);
}

void msp430_latch_prefetch(struct msp430 *cpu, const struct msp430_instruction *last)
{
    cpu->state.prefetched = msp430_fetch_word(cpu, msp430_next_address(last));
}

static uint16_t read_vector(const struct msp430 *cpu, unsigned vector)
{
    return load_le16(cpu->memory + MSP430_VECTORS + 2 * vector);
}

void msp430_reset(struct msp430 *cpu)
{
    struct msp430_state *state = &cpu->state;
    memset(state->registers, 0, sizeof state->registers);
    msp430_set_status(state, 0);
    state->control_changed_at = state->cycle;
    state->registers[MSP430_PC] = read_vector(cpu, MSP430_RESET_VECTOR);
    cpu->aborted = false;
}

static void push(struct msp430 *cpu, uint16_t value, uint64_t cycle)
{
    uint16_t *stack = &cpu->state.registers[MSP430_SP];
    *stack = (uint16_t)(*stack - 2);
    if (cpu->aborted)
        return;
    if (cpu->direct[*stack / MSP430_PAGE_BYTES] & DIRECT_WRITE)
        store_le16(cpu->memory + *stack, value);
    else
        cpu->bus.write(cpu->bus.context, (struct msp430_access){.address = *stack, .cycle = cycle},
                       value);
}

void msp430_interrupt(struct msp430 *cpu, unsigned vector)
{
    struct msp430_state *state = &cpu->state;
    state->running = state->registers[MSP430_PC];
    push(cpu, state->running, state->cycle + 1);
    push(cpu, msp430_status(state), state->cycle + 3);
    msp430_set_status(state, 0);
    state->control_changed_at = state->cycle + 3;
    state->registers[MSP430_PC] = read_vector(cpu, vector);
    state->cycle += MSP430_INTERRUPT_CYCLES;
}

/* The openMSP430 core, exact to the cycle at instruction boundaries and at bus accesses.
 *
 * msp430_run() executes until the board has something to look at:
 *   - the deadline has come;
 *   - `transfer_limit` transfers are waiting in `transfers`;
 *   - PC has moved to another zone, a board-given label on each code address;
 *   - an instruction has changed GIE or the power bits of SR, or could not be executed.
 * Pages marked in `direct` are read and written in `memory`; all others go to the bus, which is
 * told the cycle of each access. Interrupts, sleep and reset are the board's to decide. */
#pragma once

#include "emu/msp430/decode.h"

enum msp430_status_bit {
    MSP430_C = 0x001,
    MSP430_Z = 0x002,
    MSP430_N = 0x004,
    MSP430_GIE = 0x008,
    MSP430_CPUOFF = 0x010,
    MSP430_OSCOFF = 0x020,
    MSP430_SCG1 = 0x080, /* this configuration of the core has no SCG0 */
    MSP430_V = 0x100,
};

enum {
    MSP430_MEMORY_BYTES = 0x10000,
    MSP430_PAGE_BYTES = 8,
    MSP430_VECTORS = 0xffe0,
    MSP430_RESET_VECTOR = 15,
    MSP430_INTERRUPT_CYCLES = 6,
    MSP430_MAX_TRANSFERS = 256,
};

enum msp430_direct {
    DIRECT_READ = 1,
    DIRECT_READ_FOR_STORE = 2, /* as the source of an instruction with a memory destination */
    DIRECT_WRITE = 4,
};

/* The flags stay in the form in which the ALU produces them, and become SR only when asked. */
struct msp430_flags {
    uint16_t addend;
    uint32_t result; /* Z if its low half is zero; C and N as below */
    uint16_t augend; /* V if it and the addend both differ in sign from the result's low half */
};

enum { RESULT_CARRY = 1 << 16, RESULT_NEGATIVE = 1 << 15, RESULT_NEGATIVE_ZERO = 1 << 30 };

struct msp430_state {
    uint16_t registers[MSP430_REGISTERS + 1]; /* SR's place is stale: use msp430_status() */
    uint16_t control;                         /* GIE and the power bits */
    struct msp430_flags flags;
    uint64_t cycle;
    uint64_t instructions;
    uint64_t control_changed_at; /* the first cycle that saw the present `control` */
    uint16_t running;            /* the instruction on the bus, or else the last one finished */
    uint16_t prefetched;         /* what a fetch from outside code memory yields */
};

struct msp430_access {
    uint16_t address;
    bool byte;
    bool for_store;
    uint64_t cycle;
};

/* Either may set `aborted`, which abandons the instruction, or set `deadline` to 0. */
struct msp430_bus {
    void *context;
    uint16_t (*read)(void *context, struct msp430_access access);
    void (*write)(void *context, struct msp430_access access, uint16_t value);
};

/* A run counts in one number, its budget, so that an instruction pays one addition and one test.
 * From the top: the cycles left, the instructions done, and the next transfer's index. */
enum {
    BUDGET_CYCLE_SHIFT = 20,
    BUDGET_CYCLE = 1 << BUDGET_CYCLE_SHIFT,
    BUDGET_INSTRUCTION = 1 << 9,
    BUDGET_NO_ROOM = MSP430_MAX_TRANSFERS,
    BUDGET_MOST_CYCLES = 2047, /* which also bounds the stack where calls do not become jumps */
};

struct msp430;
struct msp430_slot;
typedef void msp430_handler(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget);

/* One per word of memory: the instruction that starts there, decoded when it first runs. */
struct msp430_slot {
    msp430_handler *handler;
    struct msp430_instruction instruction;
    uint16_t register_mask; /* SP has no bit 0 */
    uint8_t zone;
    struct msp430_slot *target; /* of a jump */
};

struct msp430 {
    struct msp430_state state;
    uint64_t deadline;
    uint64_t last_cycle_of_run;
    size_t transfers_start; /* the board moves it up as it takes transfers */
    size_t transfers_end;
    bool aborted;
    bool met_illegal;    /* PC is at an opcode that this core does not have */
    uint16_t code_start; /* the front end can fetch only from here upward */
    struct msp430_bus bus;
    uint8_t direct[MSP430_MEMORY_BYTES / MSP430_PAGE_BYTES];
    uint32_t transfers[MSP430_MAX_TRANSFERS]; /* source << 16 | destination */
    int32_t transfer_budgets[MSP430_MAX_TRANSFERS];
    uint8_t memory[MSP430_MEMORY_BYTES];
    struct msp430_slot slots[MSP430_MEMORY_BYTES / 2];
};

static inline uint64_t msp430_cycle_at(const struct msp430 *cpu, int32_t budget)
{
    return cpu->last_cycle_of_run - (uint64_t)(int64_t)(budget >> BUDGET_CYCLE_SHIFT);
}

/* The first cycle of a transfer's destination. */
static inline uint64_t msp430_transfer_cycle(const struct msp430 *cpu, size_t index)
{
    return msp430_cycle_at(cpu, cpu->transfer_budgets[index]);
}

/* Labels the even addresses in [start, end), and forgets what was decoded there. Before the first
 * run, label all of memory. */
void msp430_set_zone(struct msp430 *cpu, uint32_t start, uint32_t end, uint8_t zone);
/* After a change to code memory. */
void msp430_forget_code(struct msp430 *cpu, uint16_t address);

/* Executes at least one instruction. */
void msp430_run(struct msp430 *cpu, size_t transfer_limit);

/* Clears the registers and loads PC from the reset vector. No time passes. */
void msp430_reset(struct msp430 *cpu);

/* Saves PC and SR, clears SR and loads PC from the vector. */
void msp430_interrupt(struct msp430 *cpu, unsigned vector);

/* The word and the instruction that the core would fetch from an address. */
uint16_t msp430_fetch_word(const struct msp430 *cpu, uint16_t address);
struct msp430_instruction msp430_fetch(const struct msp430 *cpu, uint16_t address);

uint16_t msp430_status(const struct msp430_state *state);
void msp430_set_status(struct msp430_state *state, uint16_t status);

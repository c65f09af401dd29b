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
    MSP430_PAGE_BYTES = 0x100,
    MSP430_VECTORS = 0xffe0,
    MSP430_RESET_VECTOR = 15,
    MSP430_INTERRUPT_CYCLES = 6,
    MSP430_MAX_TRANSFERS = 512,
};

enum msp430_direct {
    DIRECT_READ = 1,
    DIRECT_READ_FOR_STORE = 2, /* as the source of an instruction with a memory destination */
    DIRECT_WRITE = 4,
};

/* The flags stay in the form in which the ALU produces them, and become SR only when asked. */
struct msp430_flags {
    int32_t result;    /* N if negative, Z if its low half is zero */
    uint16_t overflow; /* V in bit 15 */
    uint16_t carry;    /* 0 or 1 */
};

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

/* Either may set `aborted`, which abandons the instruction, or lower `deadline`. */
struct msp430_bus {
    void *context;
    uint16_t (*read)(void *context, struct msp430_access access);
    void (*write)(void *context, struct msp430_access access, uint16_t value);
};

struct msp430_transfer {
    uint16_t destination;
    uint16_t source;
    uint64_t cycle; /* the destination's first */
};

struct msp430;
struct msp430_slot;
typedef void msp430_handler(struct msp430 *cpu, struct msp430_slot *slot, uint64_t cycle,
                            uint64_t instructions);

/* One per word of memory: the instruction that starts there, decoded when it first runs. */
struct msp430_slot {
    msp430_handler *handler;
    struct msp430_instruction instruction;
    uint16_t register_mask; /* SP has no bit 0 */
    uint8_t zone;
};

struct msp430 {
    struct msp430_state state;
    uint64_t deadline;
    uint32_t transfer_count;
    uint32_t transfer_limit;
    bool aborted;
    bool met_illegal;    /* PC is at an opcode that this core does not have */
    uint16_t code_start; /* the front end can fetch only from here upward */
    struct msp430_bus bus;
    uint8_t direct[MSP430_MEMORY_BYTES / MSP430_PAGE_BYTES];
    struct msp430_transfer transfers[MSP430_MAX_TRANSFERS];
    uint8_t memory[MSP430_MEMORY_BYTES];
    struct msp430_slot slots[MSP430_MEMORY_BYTES / 2];
};

/* Labels every address from `start` up, and forgets what was decoded there. Before the first run,
 * call it for all of memory. */
void msp430_set_zones(struct msp430 *cpu, uint16_t start,
                      uint8_t (*zone_of)(const void *, uint16_t), const void *context);
/* After a change to code memory. */
void msp430_forget_code(struct msp430 *cpu, uint16_t address);

/* Executes at least one instruction. */
void msp430_run(struct msp430 *cpu);

/* Clears the registers and loads PC from the reset vector. No time passes. */
void msp430_reset(struct msp430 *cpu);

/* Saves PC and SR, clears SR and loads PC from the vector. */
void msp430_interrupt(struct msp430 *cpu, unsigned vector);

/* The word and the instruction that the core would fetch from an address. */
uint16_t msp430_fetch_word(const struct msp430 *cpu, uint16_t address);
struct msp430_instruction msp430_fetch(const struct msp430 *cpu, uint16_t address);

uint16_t msp430_status(const struct msp430_state *state);
void msp430_set_status(struct msp430_state *state, uint16_t status);

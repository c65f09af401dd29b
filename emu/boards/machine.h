/* A board with its firmware, as everything above it sees one. A board embeds struct machine as
 * its first member and fills in the operations.
 *
 * Running is deterministic, and does not depend on where it was stopped or which hooks are set. */
#pragma once

#include "emu/core/snapshot.h"
#include "emu/image/image.h"
#include "peripherals/outside/pins.h"
#include "peripherals/outside/serial_line.h"
#include "speccfa/repeat_rule.h"
#include "speccfa/subpaths.h"

enum machine_stop {
    MACHINE_PAUSED, /* the cycle was reached, or a hook asked */
    MACHINE_IDLE,   /* asleep, and only serial input could wake it; further runs let time pass */
    MACHINE_HALTED, /* asleep for good */
    MACHINE_FAILED, /* it cannot go on; machine.failure says why */
};

/* A protection that struck: a monitor's reset on acfa, a security fault on stm32l552. */
struct violation {
    const char *rule; /* one of machine_ops.rules, or a cause such as "watchdog" */
    uint64_t cycle;
    uint32_t instruction;
    uint32_t address;
    bool by_dma;
    char explanation[256];
};

/* What makes the acfa board enter its TCB. */
enum tcb_trigger {
    TRIGGER_BOOT,
    TRIGGER_LOG_FULL,
    TRIGGER_REGION_DONE,
    TRIGGER_DEADLINE,
    TRIGGER_KINDS
};

/* Any may be NULL. They may be changed between runs, and may call machine_pause(). */
struct machine_hooks {
    void *context;
    /* A byte has left the UART; `cycle` is the end of its stop bit. */
    void (*serial_out)(void *context, uint8_t byte, uint64_t cycle);
    /* A finished slice as a probe reads it, on a board whose log is in hardware. */
    void (*slice)(void *context, const uint32_t *entries, size_t count);
    void (*violation)(void *context, const struct violation *violation);
    void (*warning)(void *context, const char *message);
    /* Log full as it is raised, since it may be lost; the others as they are accepted. */
    void (*trigger)(void *context, enum tcb_trigger trigger, uint64_t cycle);

    /* The rest slow the machine down while they are set. */

    /* Before each instruction. False pauses there, and the next run asks again. */
    bool (*instruction)(void *context, uint32_t address);
    /* Within trusted code the board may then leave out calls of instruction(), though never the
     * first there, nor the first of a run or after another hook. */
    bool skims_trusted;
    /* Each data access by the CPU. A pause takes effect after the instruction. */
    void (*access)(void *context, uint32_t address, uint32_t size, bool is_write);
    /* Each transfer that the log is meant to record, as an entry. */
    void (*transfer)(void *context, uint32_t entry);
    /* Each entry offered to a log in hardware, the TCB's own records included. */
    void (*log_write)(void *context, uint32_t entry, uint64_t cycle);
};

struct machine_config {
    const struct image *image; /* outlives the machine */
    struct pins pins;
    bool hold_world; /* world time stands still while trusted code runs */
    uint32_t slice_bytes;
    uint32_t disabled_rules; /* bit i turns off machine_ops.rules[i] */

    /* acfa */
    const struct subpaths *probe_subpaths; /* written to BlockMem at each TCB exit, or NULL */
    uint32_t detectors;
    enum repeat_rule repeat_rule;
    bool mend_errata;

    /* stm32l552 */
    bool lockstep;
};

enum { LOG_VIEW_MAX_ENTRIES = 16384 };

enum detector_state { DETECTOR_IDLE, DETECTOR_MONITOR, DETECTOR_DETECT };

/* The log and the speculation state as they stand, for debuggers. */
struct log_view {
    uint32_t count;
    uint32_t capacity;
    uint32_t entries[LOG_VIEW_MAX_ENTRIES];
    struct subpaths blockmem;
    struct {
        enum detector_state state;
        uint32_t progress;
    } detectors[SUBPATHS_MAX];
    uint32_t repeat_count;
    uint64_t matches; /* since power-on */
};

struct machine_status {
    uint64_t cycles;
    uint64_t instructions;
    uint64_t trusted_cycles; /* in the TCB or the Secure world */
    uint64_t world_time;
    uint64_t compared; /* instructions that lock-step has checked */
    double seconds;
    uint32_t pc;
    bool trusted;
};

struct machine;
struct audit;

struct machine_ops {
    const char *const *rules;     /* protections that can be turned off; ends in NULL */
    const char *const *registers; /* lower case, in GDB's order, then banked ones; ends in NULL */
    uint32_t clock_hz;            /* while the application runs */

    /* Stops at the first instruction boundary at or after `until`, if not before. */
    enum machine_stop (*run)(struct machine *machine, uint64_t until);
    void (*pause)(struct machine *machine);
    struct machine_status (*status)(const struct machine *machine);

    /* Queues a byte for the UART, sent at `cycle` or now, whichever is later. False if the line
     * is full. Hooks may call it. */
    bool (*serial_in)(struct machine *machine, uint8_t byte, uint64_t cycle);
    /* The pins' future differs from what they last predicted. */
    void (*pins_changed)(struct machine *machine);

    /* A debugger's access: no time passes, no rule applies, and a read has no side effect. */
    uint32_t (*read_register)(const struct machine *machine, unsigned index);
    void (*write_register)(struct machine *machine, unsigned index, uint32_t value);
    bool (*peek)(struct machine *machine, uint32_t address, uint8_t *bytes, size_t size);
    bool (*poke)(struct machine *machine, uint32_t address, const uint8_t *bytes, size_t size);

    /* An attacker's access, between instructions: as the running code's own store, or as a DMA
     * transfer that it set up. Every rule applies. */
    void (*store)(struct machine *machine, uint32_t address, const uint8_t *bytes, size_t size);
    void (*start_dma)(struct machine *machine, uint32_t from, uint32_t to, uint32_t size);

    /* Whether code at an address is trusted. NULL on a board that never skims. */
    bool (*is_trusted)(uint32_t address);

    void (*view_log)(struct machine *machine, struct log_view *view);

    void (*map_state)(struct machine *machine, struct state_map *map);
    /* After a snapshot was restored: drops whatever was derived from the state before. */
    void (*restored)(struct machine *machine);
    void (*destroy)(struct machine *machine);
};

struct machine {
    const struct machine_ops *ops;
    enum board_id board;
    struct machine_hooks hooks;
    struct audit *audit; /* part of the machine's state; the board tells it what really ran */
    struct error failure;
};

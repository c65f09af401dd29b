#include <stdarg.h>
#include <stdlib.h>

#include "emu/boards/acfa/board.h"
#include "emu/core/bytes.h"

static const char *const register_names[] = {"pc",  "sp",  "sr",  "r3",  "r4",  "r5",
                                             "r6",  "r7",  "r8",  "r9",  "r10", "r11",
                                             "r12", "r13", "r14", "r15", NULL};

void acfa_warn(struct acfa *board, enum acfa_warning warning, const char *format, ...)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    if (board->state.warned >> warning & 1)
        return;
    board->state.warned |= 1U << warning;

    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (hooks->warning)
        hooks->warning(hooks->context, message);
}

static uint64_t trusted_cycles_before(const struct acfa *board, uint64_t cycle)
{
    return board->state.trusted_cycles + cycle - MIN(cycle, board->state.trusted_since);
}

uint64_t acfa_world_time(const struct acfa *board, uint64_t cycle)
{
    return board->config.hold_world ? cycle - trusted_cycles_before(board, cycle) : cycle;
}

static void pause(struct machine *machine)
{
    acfa_of(machine)->pausing = true;
    acfa_look_up(acfa_of(machine));
}

static struct machine_status status(const struct machine *machine)
{
    const struct acfa *board = acfa_of(machine);
    uint64_t cycle = board->cpu.state.cycle;
    return (struct machine_status){
        .cycles = cycle,
        .instructions = board->cpu.state.instructions,
        .trusted_cycles = trusted_cycles_before(board, cycle),
        .world_time = acfa_world_time(board, cycle),
        .seconds = (double)cycle / ACFA_CLOCK_HZ,
        .pc = acfa_pc(board),
        .trusted = acfa_in_tcb(acfa_pc(board)),
    };
}

static void pins_changed(struct machine *machine)
{
    acfa_devices_changed(acfa_of(machine), acfa_of(machine)->cpu.state.cycle);
}

static bool serial_in(struct machine *machine, uint8_t byte, uint64_t cycle)
{
    struct acfa *board = acfa_of(machine);
    struct acfa_devices *devices = &board->state.devices;
    uint64_t sent_at = MAX(cycle, board->cpu.state.cycle);
    acfa_devices_changed(board, sent_at);
    return uart_offer(&devices->uart, &devices->clock, byte, sent_at);
}

static void map_state(struct machine *machine, struct state_map *map)
{
    struct acfa *board = acfa_of(machine);
    state_map_add(map, &board->state, sizeof board->state);
    state_map_add(map, &board->cpu.state, sizeof board->cpu.state);
    state_map_add(map, board->cpu.memory, sizeof board->cpu.memory);
}

static void restored(struct machine *machine)
{
    struct acfa *board = acfa_of(machine);
    board->cpu.aborted = false;
    board->paging = PAGES_UNSET;
    acfa_choose_all_zones(board);
    detect_cache_clear(&board->detect_cache);
}

static void destroy(struct machine *machine)
{
    free(machine);
}

static bool is_trusted(uint32_t address)
{
    return address <= UINT16_MAX && acfa_in_tcb((uint16_t)address);
}

static const struct machine_ops operations = {
    .rules = acfa_rule_names,
    .registers = register_names,
    .clock_hz = ACFA_CLOCK_HZ,
    .run = acfa_run,
    .pause = pause,
    .status = status,
    .serial_in = serial_in,
    .pins_changed = pins_changed,
    .read_register = acfa_read_register,
    .write_register = acfa_write_register,
    .peek = acfa_peek,
    .poke = acfa_poke,
    .store = acfa_store_as_program,
    .start_dma = acfa_start_dma,
    .is_trusted = is_trusted,
    .view_log = acfa_view_log,
    .map_state = map_state,
    .restored = restored,
    .destroy = destroy,
};

static bool has_storage(uint32_t address)
{
    return acfa_within(address, ACFA_RAM_START, ACFA_RAM_END) ||
           acfa_within(address, ACFA_KEY_START, ACFA_KEY_END) ||
           acfa_within(address, ACFA_TCB_ENTRY, MSP430_MEMORY_BYTES);
}

static bool check_image(const struct image *image, struct error *error)
{
    for (size_t i = 0; i < image->segments.count; i++) {
        const struct segment *segment = &image->segments.items[i];
        for (uint32_t offset = 0; offset < segment->size; offset++)
            if (!has_storage(segment->address + offset))
                return error_set(error,
                                 "%s: it has data at %04x, where the acfa board has no memory; "
                                 "programs go at e000-ffff",
                                 segment->file, segment->address + offset);
    }
    if (!image_covers(image, MSP430_VECTORS + 2 * MSP430_RESET_VECTOR, 2))
        return error_set(error, "%s: no reset vector at fffe; is the image cut short?",
                         image->files.items[image->files.count - 1].name);
    return true;
}

static bool check_config(const struct machine_config *config, struct error *error)
{
    if (config->slice_bytes % LOGGER_ENTRY_BYTES || config->slice_bytes < LOGGER_MIN_BYTES ||
        config->slice_bytes > LOGGER_MAX_BYTES)
        return error_set(error, "a slice must be a multiple of %d bytes, from %d to %d",
                         LOGGER_ENTRY_BYTES, LOGGER_MIN_BYTES, LOGGER_MAX_BYTES);
    return check_image(config->image, error);
}

static void load_memory(struct acfa *board)
{
    static const uint16_t prototype_key[] = {0x0123, 0x4567, 0x89ab, 0xcdef};
    for (size_t i = 0; i < COUNT_OF(prototype_key); i++)
        store_le16(board->cpu.memory + ACFA_KEY_START + 2 * i, prototype_key[i]);
    image_read(board->config.image, 0, board->cpu.memory, MSP430_MEMORY_BYTES);
}

struct machine *acfa_create(const struct machine_config *config, struct error *error)
{
    if (!check_config(config, error))
        return NULL;

    struct acfa *board = memory_new(1, sizeof *board);
    struct acfa_attestation *attestation = &board->state.attestation;
    board->machine =
        (struct machine){.ops = &operations, .board = BOARD_ACFA, .audit = &attestation->audit};
    board->config = *config;
    board->cpu.code_start = ACFA_TCB_ENTRY;
    board->cpu.bus = (struct msp430_bus){board, acfa_cpu_read, acfa_cpu_write};
    load_memory(board);

    if (config->probe_subpaths)
        blockmem_encode(board->probe_blockmem, config->probe_subpaths);
    attestation->blockmem_changed = true;
    log_monitor_init(&attestation->log, config->slice_bytes, config->repeat_rule,
                     config->mend_errata);
    board->state.trusted_since = NEVER;
    acfa_reset(board);
    restored(&board->machine);
    return &board->machine;
}

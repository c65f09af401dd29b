#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "emu/armv8m/lockstep.h"
#include "emu/boards/stm32l552/board.h"

enum { ERASED = 0xff, VECTOR_TABLE_BYTES = 8 };

static const char *const rule_names[] = {
    [RULE_SAU] = "sau",
    [RULE_MPU] = "mpu",
    [RULE_STACK_LIMIT] = "stack-limit",
    [STM32_RULE_GTZC] = "gtzc",
    NULL,
};

void stm32_warn(struct stm32l552 *board, uint32_t address, const char *format, ...)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    struct stm32_state *state = &board->state;
    if (state->warned_count == STM32_MOST_WARNINGS)
        return;
    for (uint32_t i = 0; i < state->warned_count; i++)
        if (state->warned[i] == address)
            return;
    state->warned[state->warned_count++] = address;

    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    armv8m_yield(&board->cpu);
    if (hooks->warning)
        hooks->warning(hooks->context, message);
}

void stm32_report(struct stm32l552 *board, struct violation *violation)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    violation->cycle = board->cpu.state.cycle;
    armv8m_yield(&board->cpu);
    if (hooks->violation)
        hooks->violation(hooks->context, violation);
}

static void report_fault(void *context, const struct armv8m_fault *fault)
{
    struct violation violation = {
        .rule = fault->rule == RULE_BUS     ? "bus-fault"
                : fault->rule == RULE_USAGE ? "usage-fault"
                                            : rule_names[fault->rule],
        .instruction = fault->instruction,
        .address = fault->address,
    };
    snprintf(violation.explanation, sizeof violation.explanation, "%s", fault->explanation);
    stm32_report(context, &violation);
}

static bool access_by_core(void *context, const struct armv8m_access *access, uint32_t *value)
{
    return stm32_transact(context, access, value, false);
}

static void request_reset(void *context)
{
    struct stm32l552 *board = context;
    board->state.reset_requested = true;
    armv8m_yield(&board->cpu);
}

uint64_t stm32_world_time(const struct stm32l552 *board)
{
    const struct armv8m_state *cpu = &board->cpu.state;
    return board->config.hold_world ? cpu->cycle - armv8m_secure_cycles(cpu) : cpu->cycle;
}

double stm32_seconds(const struct stm32l552 *board)
{
    const struct stm32_state *state = &board->state;
    return state->seconds_before +
           (double)(board->cpu.state.cycle - state->clock_changed_at) / state->core_hz;
}

static void pause(struct machine *machine)
{
    stm32_of(machine)->pausing = true;
    armv8m_yield(&stm32_of(machine)->cpu);
}

static struct machine_status status(const struct machine *machine)
{
    const struct stm32l552 *board = stm32_of(machine);
    const struct armv8m_state *cpu = &board->cpu.state;
    return (struct machine_status){
        .cycles = cpu->cycle,
        .instructions = cpu->instructions,
        .trusted_cycles = armv8m_secure_cycles(cpu),
        .world_time = stm32_world_time(board),
        .compared = board->lockstep ? lockstep_compared(board->lockstep) : 0,
        .seconds = stm32_seconds(board),
        .pc = cpu->pc,
        .trusted = cpu->secure,
    };
}

static bool serial_in(struct machine *machine, uint8_t byte, uint64_t cycle)
{
    struct stm32l552 *board = stm32_of(machine);
    bool taken =
        lpuart_offer(&board->state.devices.lpuart, byte, MAX(cycle, board->cpu.state.cycle));
    stm32_devices_changed(board);
    return taken;
}

/* Pins are only ever polled here, so nothing was predicted. */
static void pins_changed(struct machine *machine)
{
    (void)machine;
}

/* Secure code can lie anywhere else, if its SAU says so. */
static bool is_trusted(uint32_t address)
{
    uint32_t offset = address - STM32_FLASH;
    return offset >= FLASH_BYTES || flash_is_secure(offset);
}

static void map_state(struct machine *machine, struct state_map *map)
{
    struct stm32l552 *board = stm32_of(machine);
    state_map_add(map, &board->state, sizeof board->state);
    state_map_add(map, &board->cpu.state, sizeof board->cpu.state);
    state_map_add(map, &board->cpu.last_fault, sizeof board->cpu.last_fault);
}

static void restored(struct machine *machine)
{
    stm32_time_flash(stm32_of(machine));
    armv8m_invalidate(&stm32_of(machine)->cpu);
}

static void destroy(struct machine *machine)
{
    struct stm32l552 *board = stm32_of(machine);
    if (board->lockstep)
        lockstep_close(board->lockstep);
    armv8m_free(&board->cpu);
    free(board);
}

static const struct machine_ops operations = {
    .rules = rule_names,
    .registers = stm32_register_names,
    .clock_hz = STM32_CLOCK_HZ,
    .run = stm32_run,
    .pause = pause,
    .status = status,
    .serial_in = serial_in,
    .pins_changed = pins_changed,
    .read_register = stm32_read_register,
    .write_register = stm32_write_register,
    .peek = stm32_peek,
    .poke = stm32_poke,
    .store = stm32_store_as_program,
    .start_dma = stm32_start_dma,
    .is_trusted = is_trusted,
    .view_log = stm32_view_log,
    .map_state = map_state,
    .restored = restored,
    .destroy = destroy,
};

static bool load_image(struct stm32l552 *board, const struct image *image, struct error *error)
{
    memset(board->state.flash.bytes, ERASED, FLASH_BYTES);
    for (size_t i = 0; i < image->segments.count; i++) {
        const struct segment *segment = &image->segments.items[i];
        for (uint32_t offset = 0; offset < segment->size; offset++) {
            uint8_t *byte = stm32_storage(board, segment->address + offset);
            if (!byte)
                return error_set(error,
                                 "%s: it has data at %08x, where the stm32l552 board has no "
                                 "memory; applications go at 08040000-0807ffff",
                                 segment->file, segment->address + offset);
            *byte = segment->bytes[offset];
        }
    }
    if (image_covers(image, STM32_FLASH + STM32_FLASH_ALIAS, VECTOR_TABLE_BYTES) ||
        image_covers(image, STM32_FLASH, VECTOR_TABLE_BYTES))
        return true;
    return error_set(error, "%s: no Secure vector table at 0c000000; is the image cut short?",
                     image->files.items[image->files.count - 1].name);
}

struct machine *stm32l552_create(const struct machine_config *config, struct error *error)
{
    struct stm32l552 *board = memory_new(1, sizeof *board);
    board->machine = (struct machine){
        .ops = &operations, .board = BOARD_STM32L552, .audit = &board->state.audit};
    board->config = *config;
    struct armv8m_bus bus = {
        .context = board,
        .idau = stm32_idau,
        .find_memory = stm32_find_memory,
        .access = access_by_core,
        .read_cache = stm32_read_cache,
        .gateway = stm32_enter_gateway,
        .gateway_return = stm32_leave_gateway,
        .fault = report_fault,
        .unmodelled = stm32_warn_of_core_register,
        .reset_request = request_reset,
    };
    armv8m_init(&board->cpu, &bus);
    board->cpu.disabled_rules = config->disabled_rules & low_mask(STM32_RULE_GTZC);

    if (!load_image(board, config->image, error) ||
        (config->lockstep && !(board->lockstep = lockstep_open(error)))) {
        destroy(&board->machine);
        return NULL;
    }
    stm32_find_gateways(board);
    board->state.core_hz = STM32_CLOCK_HZ;
    stm32_reset(board, false);
    return &board->machine;
}

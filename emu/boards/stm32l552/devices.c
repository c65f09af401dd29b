#include "emu/boards/stm32l552/board.h"

enum { DEVICE_BYTES = 0x400 };
enum device_kind { LPUART, GPIO, DMA, RCC, PWR, FLASH, ICACHE, TZSC, TZIC, MPCBB };

struct device {
    uint32_t address;
    const char *name;
    enum device_kind kind;
    unsigned unit;
    unsigned gate;
    enum gtzc_client client;
};

#define PORT(letter, unit)                                                                         \
    {                                                                                              \
        0x42020000 + (unit)*DEVICE_BYTES, "GPIO" letter, GPIO, unit, RCC_GATE_GPIOA + (unit),      \
            GTZC_NONE                                                                              \
    }

/* Those that are polled come first. */
static const struct device modelled[] = {
    {0x40008000, "LPUART1", LPUART, 0, RCC_GATE_LPUART1, GTZC_LPUART1},
    PORT("A", 0),
    PORT("C", 2),
    PORT("B", 1),
    PORT("D", 3),
    PORT("E", 4),
    PORT("F", 5),
    PORT("G", 6),
    PORT("H", 7),
    {STM32_DMA1, "DMA1", DMA, 0, RCC_GATE_DMA1, GTZC_DMA1},
    {0x40020400, "DMA2", DMA, 1, RCC_GATE_DMA2, GTZC_DMA2},
    {0x40021000, "RCC", RCC, 0, RCC_UNGATED, GTZC_RCC},
    {0x40007000, "PWR", PWR, 0, RCC_GATE_PWR, GTZC_PWR},
    {0x40022000, "FLASH", FLASH, 0, RCC_UNGATED, GTZC_FLASH_REGISTERS},
    {0x40030400, "ICACHE", ICACHE, 0, RCC_UNGATED, GTZC_ICACHE},
    {0x40032400, "GTZC_TZSC", TZSC, 0, RCC_GATE_GTZC, GTZC_TZSC},
    {0x40032800, "GTZC_TZIC", TZIC, 0, RCC_GATE_GTZC, GTZC_TZIC},
    {0x40032c00, "GTZC_MPCBB1", MPCBB, 0, RCC_GATE_GTZC, GTZC_MPCBB1},
    {0x40033000, "GTZC_MPCBB2", MPCBB, 1, RCC_GATE_GTZC, GTZC_MPCBB2},
};

/* Places in stm32_devices.lines, and the NVIC's input for each. */
enum { LINE_DMA1 = 0, LINE_DMA2 = 8, LINE_LPUART1 = 16, LINE_GTZC, LINE_ICACHE };
static const uint8_t irq_of_line[] = {29, 30, 31, 32, 33, 34, 35, 36, 80, 81,
                                      82, 83, 84, 85, 86, 87, 66, 8,  107};

uint64_t stm32_next_device_event(const struct stm32l552 *board)
{
    const struct stm32_devices *devices = &board->state.devices;
    return MIN(devices->lpuart.next_event,
               MIN(devices->dma[0].next_event, devices->dma[1].next_event));
}

void stm32_devices_changed(struct stm32l552 *board)
{
    struct stm32_devices *devices = &board->state.devices;
    uint32_t lines = stm32_dma_requests(&devices->dma[0]) << LINE_DMA1 |
                     stm32_dma_requests(&devices->dma[1]) << LINE_DMA2 |
                     flag_if(lpuart_requests(&devices->lpuart), 1 << LINE_LPUART1) |
                     flag_if(gtzc_requests(&devices->gtzc), 1 << LINE_GTZC) |
                     flag_if(icache_requests(&devices->icache), 1 << LINE_ICACHE);
    for (uint32_t changed = lines ^ devices->lines; changed; changed &= changed - 1) {
        unsigned line = (unsigned)__builtin_ctz(changed);
        armv8m_set_irq(&board->cpu, irq_of_line[line], bit(lines, line));
    }
    devices->lines = lines;
    if (stm32_next_device_event(board) < board->running_until)
        armv8m_yield(&board->cpu);
}

bool stm32_input_would_wake(const struct stm32l552 *board)
{
    unsigned irq = irq_of_line[LINE_LPUART1];
    return lpuart_awaits_input(&board->state.devices.lpuart) &&
           bit(board->cpu.state.nvic.enabled[irq / 32], irq % 32);
}

static void byte_sent(void *context, uint8_t byte, uint64_t cycle)
{
    const struct machine_hooks *hooks = &((struct stm32l552 *)context)->machine.hooks;
    if (hooks->serial_out)
        hooks->serial_out(hooks->context, byte, cycle);
}

static bool transact_for_dma(void *context, const struct dma_transaction *transaction,
                             uint32_t *value)
{
    struct armv8m_access access = {
        .address = transaction->address,
        .size = transaction->size,
        .is_write = transaction->is_write,
        .secure = transaction->secure,
        .privileged = transaction->privileged,
    };
    return stm32_transact(context, &access, value, true);
}

void stm32_advance_devices(struct stm32l552 *board)
{
    struct stm32_devices *devices = &board->state.devices;
    /* One event at a time, since DMA may write to any device. */
    for (uint64_t cycle; (cycle = stm32_next_device_event(board)) <= board->cpu.state.cycle;) {
        lpuart_advance(&devices->lpuart, &(struct lpuart_output){board, byte_sent}, cycle);
        for (unsigned i = 0; i < STM32_DMA_CONTROLLERS; i++)
            stm32_dma_advance(&devices->dma[i], &(struct dma_master){board, transact_for_dma},
                              cycle);
        stm32_devices_changed(board);
    }
}

void stm32_time_flash(struct stm32l552 *board)
{
    struct armv8m_flash *timing = &board->cpu.flash;
    struct armv8m_flash wanted = {flash_wait_states(&board->state.flash),
                                  icache_is_enabled(&board->state.devices.icache)};
    if (timing->wait_states == wanted.wait_states && timing->cached == wanted.cached)
        return;
    *timing = wanted;
    armv8m_invalidate(&board->cpu);
}

/* A miss waits for its whole line, which takes two reads of the flash. */
uint32_t stm32_read_cache(void *context, uint32_t address)
{
    struct stm32l552 *board = context;
    enum { READS = ICACHE_LINE_BYTES / FLASH_LINE_BYTES };
    if (icache_look_up(&board->state.devices.icache, address))
        return 0;
    return READS * (flash_wait_states(&board->state.flash) + 1U) - 1;
}

static void follow_clocks(struct stm32l552 *board)
{
    struct stm32_state *state = &board->state;
    uint32_t hz = rcc_core_hz(&state->devices.rcc);
    if (hz != state->core_hz) {
        state->seconds_before = stm32_seconds(board);
        state->clock_changed_at = board->cpu.state.cycle;
        state->core_hz = hz;
    }
    lpuart_set_clocks(&state->devices.lpuart, rcc_lpuart_hz(&state->devices.rcc), hz,
                      board->cpu.state.cycle);
}

/* A device that is Secure, even in part, has a Secure clock gate. */
static void secure_gates(struct stm32_devices *devices)
{
    for (unsigned port = 0; port < STM32_GPIO_PORTS; port++)
        rcc_secure_gate(&devices->rcc, RCC_GATE_GPIOA + port, devices->gpio[port].seccfgr);
    rcc_secure_gate(&devices->rcc, RCC_GATE_PWR, devices->pwr.seccfgr);
    rcc_secure_gate(&devices->rcc, RCC_GATE_GTZC, true);
    rcc_secure_gate(&devices->rcc, RCC_GATE_LPUART1,
                    gtzc_device_is_secure(&devices->gtzc, GTZC_LPUART1));
}

void stm32_reset_devices(struct stm32l552 *board, bool by_software)
{
    struct stm32_devices *devices = &board->state.devices;
    rcc_reset(&devices->rcc, by_software);
    pwr_reset(&devices->pwr);
    gtzc_reset(&devices->gtzc);
    icache_reset(&devices->icache);
    lpuart_reset(&devices->lpuart);
    flash_reset(&board->state.flash);
    for (unsigned port = 0; port < STM32_GPIO_PORTS; port++)
        stm32_gpio_reset(&devices->gpio[port], port, &board->config.pins, stm32_world_time(board));
    for (unsigned i = 0; i < STM32_DMA_CONTROLLERS; i++)
        stm32_dma_reset(&devices->dma[i]);
    devices->lines = 0;
    follow_clocks(board);
    stm32_time_flash(board);
}

static void operate(struct stm32l552 *board, const struct device *device,
                    struct register_access *access)
{
    struct stm32_devices *devices = &board->state.devices;
    uint64_t cycle = board->cpu.state.cycle;
    switch (device->kind) {
    case LPUART: lpuart_access(&devices->lpuart, access, cycle); break;
    case GPIO:
        stm32_gpio_access(&devices->gpio[device->unit], access, &board->config.pins,
                          stm32_world_time(board));
        return;
    case DMA: stm32_dma_access(&devices->dma[device->unit], access, cycle); break;
    case RCC:
        secure_gates(devices);
        rcc_access(&devices->rcc, access);
        if (access->is_write)
            follow_clocks(board);
        break;
    case PWR: pwr_access(&devices->pwr, access); break;
    case FLASH:
        if (flash_access(&board->state.flash, access))
            armv8m_invalidate(&board->cpu);
        stm32_time_flash(board);
        break;
    case ICACHE:
        icache_access(&devices->icache, access);
        stm32_time_flash(board);
        break;
    case TZSC: gtzc_access_tzsc(&devices->gtzc, access); break;
    case TZIC: gtzc_access_tzic(&devices->gtzc, access); break;
    case MPCBB:
        gtzc_access_mpcbb(&devices->gtzc, device->unit, access);
        if (access->is_write)
            armv8m_invalidate(&board->cpu);
        break;
    }
    /* Reading can only withdraw a request, so polling a quiet device ends here. */
    if (access->is_write || devices->lines)
        stm32_devices_changed(board);
}

static const struct device *device_at(uint32_t address)
{
    for (size_t i = 0; i < COUNT_OF(modelled); i++)
        if (address - modelled[i].address < DEVICE_BYTES)
            return &modelled[i];
    return NULL;
}

static void guard_and_operate(struct stm32l552 *board, const struct device *device,
                              struct register_access *access)
{
    const struct stm32_devices *devices = &board->state.devices;
    if (!access->secure && gtzc_device_is_secure(&devices->gtzc, device->client))
        access->illegal = true;
    else if (!rcc_is_clocked(&devices->rcc, device->gate))
        stm32_warn(
            board, device->address - 1,
            "%s was used at %08x while its clock was off; it then reads 0 and ignores writes",
            device->name, board->cpu.state.pc);
    else if (access->privileged || !gtzc_device_is_privileged(&devices->gtzc, device->client))
        operate(board, device, access);
}

bool stm32_access_device(struct stm32l552 *board, const struct armv8m_access *access,
                         uint32_t *value, bool by_dma)
{
    uint32_t address = access->address & ~(uint32_t)(STM32_ALIAS | 3);
    const struct device *device = device_at(address);
    if (!device)
        return false;

    unsigned shift = access->address % 4 * 8;
    struct register_access request = {
        .offset = address - device->address,
        .lanes = low_mask(8 * access->size) << shift,
        .value = *value << shift,
        .is_write = access->is_write,
        .secure = access->secure || !stm32_enforces_gtzc(board),
        .privileged = access->privileged,
        .by_debugger = access->by_debugger,
    };
    if (access->by_debugger)
        operate(board, device, &request);
    else
        guard_and_operate(board, device, &request);
    *value = (request.value & request.lanes) >> shift;

    if (request.illegal)
        stm32_refuse(board, access, by_dma, device->client, device->name);
    if (request.unmodelled && !access->by_debugger)
        stm32_warn(board, address, "%s: %s (%08x) is not modelled", device->name,
                   request.unmodelled, access->address);
    return true;
}

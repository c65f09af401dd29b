#include <string.h>

#include "emu/boards/acfa/board.h"

/* Reset ends this long before the first instruction, and the watchdog counts from there. */
enum { START_UP_CYCLES = 4 };

static void byte_sent(void *context, uint8_t byte, uint64_t cycle)
{
    const struct machine_hooks *hooks = &((struct acfa *)context)->machine.hooks;
    if (hooks->serial_out)
        hooks->serial_out(hooks->context, byte, cycle);
}

static void advance_uart(struct acfa *board, uint64_t cycle)
{
    struct acfa_devices *devices = &board->state.devices;
    if (devices->uart.next_event <= cycle)
        uart_advance(&devices->uart, &devices->clock, &(struct uart_output){board, byte_sent},
                     cycle);
}

void acfa_reset_devices(struct acfa *board, uint64_t cycle)
{
    struct acfa_devices *devices = &board->state.devices;
    clock_reset(&devices->clock, cycle);
    watchdog_reset(&devices->watchdog, START_UP_CYCLES);
    uart_reset(&devices->uart);
    gpio_reset(&devices->gpio, &board->config.pins, acfa_world_time(board, cycle));
    devices->timer = (struct timer_a){0};
    devices->multiplier = (struct multiplier){0};
    devices->dma = (struct msp430_dma){0};
    devices->lines = 0;
    devices->lines_change_at = NEVER;
    acfa_devices_changed(board, cycle);
}

static bool is_timer(uint16_t address)
{
    return address == TIMER_A_TAIV || acfa_within(address, TIMER_A_START, TIMER_A_END);
}

static bool is_watchdog(uint16_t address)
{
    return address == WATCHDOG_WDTCTL || address < WATCHDOG_SFR_END;
}

static uint16_t read_register(struct acfa_devices *devices, const struct acfa *board,
                              uint16_t address, uint64_t cycle)
{
    if (acfa_within(address, UART_START, UART_END))
        return uart_read(&devices->uart, address, cycle);
    if (acfa_within(address, GPIO_START, GPIO_END))
        return gpio_read(&devices->gpio, &board->config.pins, address,
                         acfa_world_time(board, cycle));
    if (acfa_within(address, MULTIPLIER_START, MULTIPLIER_END))
        return multiplier_read(&devices->multiplier, address, cycle);
    if (acfa_within(address, DMA_SOURCE, DMA_END))
        return dma_read(&devices->dma, address);
    if (is_timer(address))
        return timer_a_read(&devices->timer, &devices->clock, address, cycle);
    if (is_watchdog(address))
        return watchdog_read(&devices->watchdog, &devices->clock, address, cycle);
    return clock_read(&devices->clock, address);
}

uint16_t acfa_read_device(struct acfa *board, uint16_t address, uint64_t cycle)
{
    advance_uart(board, cycle);
    if (address == TIMER_A_TAIV) {
        acfa_interrupt_lines(board, cycle);
        acfa_devices_changed(board, cycle + 1);
    }
    return read_register(&board->state.devices, board, address, cycle);
}

uint16_t acfa_peek_device(const struct acfa *board, uint16_t address)
{
    struct acfa_devices copy;
    memcpy(&copy, &board->state.devices, offsetof(struct acfa_devices, uart.line));
    return read_register(&copy, board, address, board->cpu.state.cycle);
}

void acfa_write_device(struct acfa *board, struct register_write write)
{
    struct acfa_devices *devices = &board->state.devices;
    uint16_t address = write.address;
    if (acfa_within(address, MULTIPLIER_START, MULTIPLIER_END)) {
        multiplier_write(&devices->multiplier, write);
        return;
    }

    acfa_interrupt_lines(board, write.cycle);
    uint64_t next = write.cycle + 1;
    if (acfa_within(address, UART_START, UART_END)) {
        advance_uart(board, next);
        uart_write(&devices->uart, &devices->clock, write);
    } else if (acfa_within(address, GPIO_START, GPIO_END)) {
        write.cycle = acfa_world_time(board, write.cycle);
        gpio_write(&devices->gpio, &board->config.pins, write);
    } else if (acfa_within(address, DMA_SOURCE, DMA_END)) {
        dma_write(&devices->dma, write);
    } else if (is_timer(address)) {
        timer_a_write(&devices->timer, &devices->clock, write);
        const char *feature = timer_a_unmodelled_feature(&devices->timer);
        if (feature)
            acfa_warn(board, WARN_TIMER, "Timer_A: %s is not modelled", feature);
    } else if (is_watchdog(address)) {
        watchdog_write(&devices->watchdog, &devices->clock, write);
    } else {
        clock_write(&devices->clock, write);
    }
    acfa_devices_changed(board, next);
}

void acfa_devices_changed(struct acfa *board, uint64_t cycle)
{
    struct acfa_devices *devices = &board->state.devices;
    devices->lines_change_at = MIN(devices->lines_change_at, cycle);
    devices->watchdog_reset_at = watchdog_next_reset(&devices->watchdog, &devices->clock);
    acfa_look_up(board);
}

static uint64_t next_pin_event(const struct acfa *board, uint64_t cycle)
{
    uint64_t time = gpio_next_event(&board->state.devices.gpio, &board->config.pins);
    bool held = board->config.hold_world && board->state.trusted_since != NEVER;
    return time == NEVER || held ? NEVER : time + (cycle - acfa_world_time(board, cycle));
}

static uint16_t line(bool raised, enum acfa_vector vector)
{
    return (uint16_t)(raised << vector);
}

uint16_t acfa_interrupt_lines(struct acfa *board, uint64_t cycle)
{
    struct acfa_devices *devices = &board->state.devices;
    if (cycle < devices->lines_change_at)
        return devices->lines;

    advance_uart(board, cycle);
    timer_a_advance(&devices->timer, &devices->clock, cycle);
    watchdog_advance(&devices->watchdog, &devices->clock, cycle);
    if (gpio_may_interrupt(&devices->gpio))
        gpio_advance(&devices->gpio, &board->config.pins, acfa_world_time(board, cycle));
    devices->lines = line(gpio_requests(&devices->gpio, 0), VECTOR_PORT1) |
                     line(gpio_requests(&devices->gpio, 1), VECTOR_PORT2) |
                     line(dma_requests(&devices->dma), VECTOR_DMA) |
                     line(uart_requests_transmit(&devices->uart), VECTOR_UART_TRANSMIT) |
                     line(timer_a_requests_other(&devices->timer), VECTOR_TIMER) |
                     line(watchdog_requests(&devices->watchdog), VECTOR_WATCHDOG) |
                     line(uart_requests_receive(&devices->uart), VECTOR_UART_RECEIVE) |
                     line(timer_a_requests_ccr0(&devices->timer), VECTOR_ACFA);

    uint64_t timer = timer_a_next_event(&devices->timer, &devices->clock);
    uint64_t watchdog = watchdog_next_interrupt(&devices->watchdog, &devices->clock);
    uint64_t pins = next_pin_event(board, cycle);
    devices->lines_change_at = MIN(MIN(timer, watchdog), MIN(pins, devices->uart.next_event));
    return devices->lines;
}

void acfa_acknowledge_device(struct acfa *board, enum acfa_vector vector, uint64_t cycle)
{
    struct acfa_devices *devices = &board->state.devices;
    if (vector == VECTOR_ACFA && timer_a_is_idle(&devices->timer))
        return;
    advance_uart(board, cycle);
    switch (vector) {
    case VECTOR_ACFA: timer_a_acknowledge(&devices->timer, &devices->clock, cycle); break;
    case VECTOR_WATCHDOG: watchdog_acknowledge(&devices->watchdog, &devices->clock, cycle); break;
    case VECTOR_UART_RECEIVE: uart_acknowledge_receive(&devices->uart); break;
    case VECTOR_UART_TRANSMIT: uart_acknowledge_transmit(&devices->uart); break;
    default: break; /* the handler clears the flag */
    }
    acfa_devices_changed(board, cycle + 1);
}

#include "peripherals/stm32/lpuart.h"

#include <string.h>

#include "emu/armv8m/bits.h"
#include "emu/core/memory.h"

enum { CR1 = 0x00, CR2 = 0x04, CR3 = 0x08, BRR = 0x0c, RQR = 0x18, ISR = 0x1c, ICR = 0x20 };
enum { RDR = 0x24, TDR = 0x28, PRESC = 0x2c };

enum { UE = 1 << 0, RE = 1 << 2, TE = 1 << 3, IDLEIE = 1 << 4, M0 = 1 << 12, M1 = 1 << 28 };
enum { FIFOEN = 1 << 29, TWO_STOP_BITS = 1 << 13, CR3_DMA = 3 << 6, OVRDIS = 1 << 12 };
enum { RXFRQ = 1 << 3 };
/* RXNE, TC and TXE each have their interrupt enable at the same place in CR1. */
enum { ORE = 1 << 3, RXNE = 1 << 5, TC = 1 << 6, TXE = 1 << 7, TEACK = 1 << 21, REACK = 1 << 22 };
enum { LEAST_BRR = 0x300, BRR_SCALE = 256 };

void lpuart_reset(struct lpuart *uart)
{
    memset(uart, 0, offsetof(struct lpuart, line));
    uart->isr = TXE | TC;
    uart->next_event = uart->sent_at = uart->received_at = NEVER;
}

static uint64_t frame_cycles(const struct lpuart *uart)
{
    static const uint16_t prescalers[] = {1, 2, 4, 6, 8, 10, 12, 16, 32, 64, 128, 256};
    if (uart->brr < LEAST_BRR || uart->kernel_hz == 0)
        return 0;
    uint64_t frame_bits = 10 + flag_if(uart->cr1 & M0, 1) + flag_if(uart->cr2 & TWO_STOP_BITS, 1) -
                          flag_if(uart->cr1 & M1, 1);
    uint64_t clocks =
        frame_bits * uart->brr * prescalers[MIN(uart->presc, COUNT_OF(prescalers) - 1)] / BRR_SCALE;
    return MAX(clocks * uart->core_hz / uart->kernel_hz, 1);
}

static void plan(struct lpuart *uart)
{
    uint64_t sent = serial_line_next(&uart->line);
    if (uart->received_at == NEVER && sent != NEVER && uart->isr & REACK && uart->frame_cycles)
        uart->line_free_at = uart->received_at = MAX(sent, uart->line_free_at) + uart->frame_cycles;
    uart->next_event = MIN(uart->received_at, uart->sent_at);
}

static void start_sending(struct lpuart *uart, uint64_t cycle)
{
    if (uart->isr & TXE || uart->sent_at != NEVER || !(uart->isr & TEACK) || !uart->frame_cycles)
        return;
    uart->sending = (uint8_t)uart->tdr;
    uart->sent_at = cycle + uart->frame_cycles;
    uart->isr |= TXE;
}

static void finish_sending(struct lpuart *uart, const struct lpuart_output *output)
{
    uint64_t cycle = uart->sent_at;
    uint8_t byte = uart->sending;
    uart->sent_at = NEVER;
    uart->isr |= flag_if(uart->isr & TXE, TC);
    start_sending(uart, cycle);
    output->sent(output->context, byte, cycle);
}

static void finish_receiving(struct lpuart *uart)
{
    uint8_t byte = serial_line_take(&uart->line);
    uart->received_at = NEVER;
    if (uart->isr & RXNE && !(uart->cr3 & OVRDIS)) {
        uart->isr |= ORE;
    } else {
        uart->received = byte;
        uart->isr |= RXNE;
    }
}

void lpuart_advance(struct lpuart *uart, const struct lpuart_output *output, uint64_t cycle)
{
    while (uart->next_event <= cycle) {
        if (uart->next_event == uart->received_at)
            finish_receiving(uart);
        else
            finish_sending(uart, output);
        plan(uart);
    }
}

bool lpuart_offer(struct lpuart *uart, uint8_t byte, uint64_t cycle)
{
    bool taken = serial_line_send(&uart->line, byte, cycle);
    plan(uart);
    return taken;
}

static void follow_settings(struct lpuart *uart, uint64_t cycle)
{
    if (!(uart->isr & REACK) || !uart->frame_cycles)
        uart->line_free_at = cycle;
    uart->frame_cycles = frame_cycles(uart);
    if (!(uart->cr1 & UE)) {
        uart->isr = TXE | TC;
        uart->sent_at = NEVER;
    }
    set_flag(&uart->isr, TEACK, uart->cr1 & UE && uart->cr1 & TE);
    set_flag(&uart->isr, REACK, uart->cr1 & UE && uart->cr1 & RE);
    if (!(uart->isr & REACK))
        uart->received_at = NEVER;
    start_sending(uart, cycle);
    plan(uart);
}

void lpuart_set_clocks(struct lpuart *uart, uint32_t kernel_hz, uint32_t core_hz, uint64_t cycle)
{
    uart->kernel_hz = kernel_hz;
    uart->core_hz = core_hz;
    follow_settings(uart, cycle);
}

static const char *unmodelled_feature(const struct lpuart *uart)
{
    if (uart->cr1 & (FIFOEN | IDLEIE))
        return uart->cr1 & FIFOEN ? "the FIFO mode" : "idle-line detection";
    return uart->cr3 & CR3_DMA ? "requesting DMA" : NULL;
}

void lpuart_access(struct lpuart *uart, struct register_access *access, uint64_t cycle)
{
    uint32_t while_off = flag_if(!(uart->cr1 & UE), UINT32_MAX);
    switch (access->offset) {
    case ISR: register_read_only(access, uart->isr); return;
    case CR1: register_plain(access, &uart->cr1, UINT32_MAX); break;
    case CR2: register_plain(access, &uart->cr2, while_off); break;
    case CR3: register_plain(access, &uart->cr3, UINT32_MAX); break;
    case BRR: register_plain(access, &uart->brr, while_off & 0xfffff); break;
    case PRESC: register_plain(access, &uart->presc, while_off & 0xf); break;
    case RQR: uart->isr &= ~flag_if(register_ones(access) & RXFRQ, RXNE); break;
    case ICR: uart->isr &= ~(register_ones(access) & (ORE | TC)); break;
    case RDR:
        register_read_only(access, uart->received);
        uart->isr &= ~flag_if(!access->is_write && !access->by_debugger, RXNE);
        break;
    case TDR:
        register_plain(access, &uart->tdr, 0x1ff);
        uart->isr &= ~flag_if(access->is_write, TXE | TC);
        break;
    default: register_unmodelled(access, NULL); return;
    }
    if (!access->is_write)
        return;
    follow_settings(uart, cycle);
    if (access->offset <= CR3)
        access->unmodelled = unmodelled_feature(uart);
}

bool lpuart_requests(const struct lpuart *uart)
{
    return (uart->isr | flag_if(uart->isr & ORE, RXNE)) & uart->cr1 & (RXNE | TC | TXE);
}

bool lpuart_awaits_input(const struct lpuart *uart)
{
    return uart->isr & REACK && uart->cr1 & RXNE;
}

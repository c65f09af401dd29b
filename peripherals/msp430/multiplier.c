#include "peripherals/msp430/multiplier.h"

enum { MPYS = 0x132, MAC = 0x134, MACS = 0x136, OP2 = 0x138 };
enum { RESLO = 0x13a, RESHI = 0x13c, SUMEXT = 0x13e };

uint16_t multiplier_read(const struct multiplier *multiplier, uint16_t address, uint64_t cycle)
{
    bool ready = cycle >= multiplier->ready_at;
    uint32_t result = ready ? multiplier->result : multiplier->result_at_start;
    switch (address) {
    case OP2: return multiplier->second;
    case RESLO: return (uint16_t)result;
    case RESHI: return (uint16_t)(result >> 16);
    case SUMEXT: return ready ? multiplier->extension : 0;
    default: return multiplier->first;
    }
}

static void multiply(struct multiplier *multiplier, uint64_t cycle)
{
    uint32_t product = multiplier->is_signed
                           ? (uint32_t)((int16_t)multiplier->first * (int16_t)multiplier->second)
                           : (uint32_t)multiplier->first * multiplier->second;
    multiplier->result_at_start = multiplier->accumulates ? multiplier->result : 0;
    multiplier->result = multiplier->result_at_start + product;
    if (multiplier->is_signed)
        multiplier->extension = multiplier->result >> 31 ? 0xffff : 0;
    else
        multiplier->extension = multiplier->result < product;
    multiplier->ready_at = cycle + 2;
}

void multiplier_write(struct multiplier *multiplier, struct register_write write)
{
    uint16_t value = write.high ? write.value : write.value & 0xff;
    switch (write.address) {
    case OP2:
        multiplier->second = value;
        multiply(multiplier, write.cycle);
        break;
    case RESLO: multiplier->result = (multiplier->result & 0xffff0000) | value; break;
    case RESHI: multiplier->result = (multiplier->result & 0xffff) | (uint32_t)value << 16; break;
    case SUMEXT: break;
    default:
        multiplier->first = value;
        multiplier->is_signed = write.address == MPYS || write.address == MACS;
        multiplier->accumulates = write.address == MAC || write.address == MACS;
    }
}

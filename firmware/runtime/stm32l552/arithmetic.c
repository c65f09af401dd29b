/* The integer helpers that gcc calls. libgcc's own are not instrumented, so they are not linked. */
#include <stdint.h>

uint64_t divide_unsigned(uint64_t dividend, uint64_t divisor,
                         uint64_t *remainder) __asm__("__divide_unsigned");
int64_t divide_signed(int64_t dividend, int64_t divisor,
                      int64_t *remainder) __asm__("__divide_signed");
void aeabi_uldivmod(void) __asm__("__aeabi_uldivmod");
void aeabi_ldivmod(void) __asm__("__aeabi_ldivmod");
int count_bits(uint32_t value) __asm__("__popcountsi2");

/* Like UDIV, it gives 0 for a divisor of 0. */
uint64_t divide_unsigned(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t quotient = 0;
    if (divisor != 0 && divisor <= dividend) {
        for (int bit = __builtin_clzll(divisor) - __builtin_clzll(dividend); bit >= 0; bit--) {
            uint64_t fits = dividend >= divisor << bit;
            dividend -= divisor << bit & -fits;
            quotient |= fits << bit;
        }
    }
    *remainder = dividend;
    return quotient;
}

static uint64_t negate_if(uint64_t value, int condition)
{
    return condition ? -value : value;
}

int64_t divide_signed(int64_t dividend, int64_t divisor, int64_t *remainder)
{
    uint64_t rest;
    uint64_t quotient = divide_unsigned(negate_if((uint64_t)dividend, dividend < 0),
                                        negate_if((uint64_t)divisor, divisor < 0), &rest);
    *remainder = (int64_t)negate_if(rest, dividend < 0);
    return (int64_t)negate_if(quotient, (dividend < 0) != (divisor < 0));
}

/* The ABI wants the quotient in r0 and r1 and the remainder in r2 and r3, which C cannot say. */
#define RETURN_BOTH(divide)                                                                        \
    __asm__("push {r4, lr}\n"                                                                      \
            "sub sp, #16\n"                                                                        \
            "add r4, sp, #8\n"                                                                     \
            "str r4, [sp]\n"                                                                       \
            "bl " divide "\n"                                                                      \
            "add sp, #8\n"                                                                         \
            "pop {r2, r3, r4, pc}")

__attribute__((naked)) void aeabi_uldivmod(void)
{
    RETURN_BOTH("__divide_unsigned");
}

__attribute__((naked)) void aeabi_ldivmod(void)
{
    RETURN_BOTH("__divide_signed");
}

int count_bits(uint32_t value)
{
    value -= value >> 1 & 0x55555555;
    value = (value & 0x33333333) + (value >> 2 & 0x33333333);
    return (int)(((value + (value >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24);
}

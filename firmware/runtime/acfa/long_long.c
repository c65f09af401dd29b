/* 64-bit arithmetic. It shifts only by constants, since any other shift would be a call to here.
 * The ABI's names are given as labels, because C reserves them. */
#include <stdint.h>

uint64_t long_long_multiply(uint64_t one, uint64_t other) __asm__("__long_long_multiply");
uint64_t long_long_divide_unsigned(uint64_t dividend,
                                   uint64_t divisor) __asm__("__long_long_divide_unsigned");
uint64_t long_long_remainder_unsigned(uint64_t dividend,
                                      uint64_t divisor) __asm__("__long_long_remainder_unsigned");
int64_t long_long_divide(int64_t dividend, int64_t divisor) __asm__("__long_long_divide");
int64_t long_long_remainder(int64_t dividend, int64_t divisor) __asm__("__long_long_remainder");
uint64_t long_long_shift_left(uint64_t value, uint8_t bits) __asm__("__ashldi3");
uint64_t long_long_shift_right_unsigned(uint64_t value, uint8_t bits) __asm__("__lshrdi3");
int64_t long_long_shift_right(int64_t value, uint8_t bits) __asm__("__ashrdi3");

/* Keeps the optimiser from turning a loop back into the operation that it implements. */
#define OPAQUE(counter) __asm__("" : "+r"(counter))

uint64_t long_long_multiply(uint64_t one, uint64_t other)
{
    uint64_t product = 0;
    for (; other; other >>= 1, one <<= 1)
        if (other & 1)
            product += one;
    return product;
}

static uint64_t divide(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t rest = 0;
    for (unsigned bit = 0; bit < 64; bit++) {
        rest = rest << 1 | dividend >> 63;
        dividend <<= 1;
        if (rest >= divisor) {
            rest -= divisor;
            dividend |= 1;
        }
    }
    *remainder = rest;
    return dividend;
}

uint64_t long_long_divide_unsigned(uint64_t dividend, uint64_t divisor)
{
    uint64_t remainder;
    return divide(dividend, divisor, &remainder);
}

uint64_t long_long_remainder_unsigned(uint64_t dividend, uint64_t divisor)
{
    uint64_t remainder;
    divide(dividend, divisor, &remainder);
    return remainder;
}

static uint64_t magnitude(int64_t value)
{
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

int64_t long_long_divide(int64_t dividend, int64_t divisor)
{
    uint64_t quotient = long_long_divide_unsigned(magnitude(dividend), magnitude(divisor));
    return (int64_t)((dividend ^ divisor) < 0 ? -quotient : quotient);
}

int64_t long_long_remainder(int64_t dividend, int64_t divisor)
{
    uint64_t remainder = long_long_remainder_unsigned(magnitude(dividend), magnitude(divisor));
    return (int64_t)(dividend < 0 ? -remainder : remainder);
}

uint64_t long_long_shift_left(uint64_t value, uint8_t bits)
{
    for (; bits > 0; bits--) {
        OPAQUE(bits);
        value <<= 1;
    }
    return value;
}

uint64_t long_long_shift_right_unsigned(uint64_t value, uint8_t bits)
{
    for (; bits > 0; bits--) {
        OPAQUE(bits);
        value >>= 1;
    }
    return value;
}

int64_t long_long_shift_right(int64_t value, uint8_t bits)
{
    for (; bits > 0; bits--) {
        OPAQUE(bits);
        value >>= 1;
    }
    return value;
}

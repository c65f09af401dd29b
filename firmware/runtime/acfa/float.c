/* IEEE 754 single precision, rounding to nearest even. A float is passed as a uint32_t is, so these
 * work on its bits. The ABI's names are given as labels, because C reserves them. */
#include <stdbool.h>
#include <stdint.h>

uint32_t float_add(uint32_t one, uint32_t other) __asm__("__mspabi_addf");
uint32_t float_subtract(uint32_t one, uint32_t other) __asm__("__mspabi_subf");
uint32_t float_multiply(uint32_t one, uint32_t other) __asm__("__mspabi_mpyf");
uint32_t float_divide(uint32_t dividend, uint32_t divisor) __asm__("__mspabi_divf");
int float_compare(uint32_t one, uint32_t other) __asm__("__mspabi_cmpf");
int float_unordered(uint32_t one, uint32_t other) __asm__("__unordsf2");
uint32_t float_from_unsigned(uint32_t value) __asm__("__mspabi_fltulf");
uint32_t float_from_signed(int32_t value) __asm__("__mspabi_fltlif");
uint32_t float_to_unsigned(uint32_t bits) __asm__("__mspabi_fixful");
int32_t float_to_signed(uint32_t bits) __asm__("__mspabi_fixfli");

#define SIGN 0x80000000UL
#define INFINITE 0x7f800000UL
#define NOT_A_NUMBER 0x7fc00000UL
#define HIDDEN_BIT 0x00800000UL
#define POINT 0x40000000UL /* where the hidden bit is once unpacked */

enum { FRACTION_BITS = 23, GUARD_BITS = 7, BIAS = 127, INFINITE_EXPONENT = 255 };
enum { POINT_BIT = FRACTION_BITS + GUARD_BITS };

/* It stands for mantissa / POINT * 2^(exponent - BIAS). */
struct number {
    uint32_t mantissa;
    int exponent;
};

/* The lowest bit remembers whether anything was lost. */
static void halve(struct number *number)
{
    number->mantissa = number->mantissa >> 1 | (number->mantissa & 1);
    number->exponent++;
}

static void normalise(struct number *number)
{
    if (number->mantissa >= 2 * POINT)
        halve(number);
    for (; number->mantissa && number->mantissa < POINT; number->exponent--)
        number->mantissa <<= 1;
}

static void unpack(struct number *number, uint32_t bits)
{
    uint8_t exponent = (uint8_t)(bits >> FRACTION_BITS);
    number->mantissa = ((bits & (HIDDEN_BIT - 1)) | (exponent ? HIDDEN_BIT : 0)) << GUARD_BITS;
    number->exponent = exponent ? exponent : 1;
    normalise(number);
}

static uint32_t pack(struct number *number)
{
    normalise(number);
    if (number->mantissa == 0)
        return 0;
    if (number->exponent >= INFINITE_EXPONENT)
        return INFINITE;
    while (number->exponent < 1)
        halve(number);
    uint32_t is_odd = number->mantissa >> GUARD_BITS & 1;
    uint32_t rounded = (number->mantissa + (1U << (GUARD_BITS - 1)) - 1 + is_odd) >> GUARD_BITS;
    /* The hidden bit, and any carry from rounding, add to the exponent. */
    return ((uint32_t)(number->exponent - 1) << FRACTION_BITS) + rounded;
}

static uint32_t magnitude(uint32_t bits)
{
    return bits & ~SIGN;
}

int float_unordered(uint32_t one, uint32_t other)
{
    return magnitude(one) > INFINITE || magnitude(other) > INFINITE;
}

uint32_t float_add(uint32_t one, uint32_t other)
{
    if (magnitude(one) < magnitude(other))
        return float_add(other, one);
    bool signs_differ = (one ^ other) & SIGN;
    if (signs_differ && magnitude(one) == magnitude(other))
        return magnitude(one) >= INFINITE ? NOT_A_NUMBER : 0;
    if (magnitude(one) >= INFINITE || magnitude(other) == 0)
        return one;

    struct number large;
    struct number small;
    unpack(&large, one);
    unpack(&small, other);
    while (small.exponent < large.exponent && small.mantissa > 1)
        halve(&small);
    large.mantissa += signs_differ ? -small.mantissa : small.mantissa;
    return (one & SIGN) | pack(&large);
}

uint32_t float_subtract(uint32_t one, uint32_t other)
{
    return float_add(one, other ^ SIGN);
}

uint32_t float_multiply(uint32_t one, uint32_t other)
{
    uint32_t sign = (one ^ other) & SIGN;
    if (float_unordered(one, other))
        return NOT_A_NUMBER;
    if (magnitude(one) == INFINITE || magnitude(other) == INFINITE)
        return magnitude(one) && magnitude(other) ? sign | INFINITE : NOT_A_NUMBER;

    struct number left;
    struct number right;
    unpack(&left, one);
    unpack(&right, other);
    struct number product = {.exponent = left.exponent + right.exponent - BIAS - FRACTION_BITS - 1};
    for (uint32_t bits = right.mantissa >> GUARD_BITS; bits; bits >>= 1) {
        halve(&product);
        if (bits & 1)
            product.mantissa += left.mantissa;
    }
    return sign | pack(&product);
}

uint32_t float_divide(uint32_t dividend, uint32_t divisor)
{
    uint32_t sign = (dividend ^ divisor) & SIGN;
    if (float_unordered(dividend, divisor))
        return NOT_A_NUMBER;
    if (magnitude(dividend) == INFINITE || magnitude(divisor) == 0)
        return magnitude(dividend) == magnitude(divisor) ? NOT_A_NUMBER : sign | INFINITE;
    if (magnitude(divisor) == INFINITE)
        return sign;

    struct number rest;
    struct number right;
    unpack(&rest, dividend);
    unpack(&right, divisor);
    struct number quotient = {.exponent = rest.exponent - right.exponent + BIAS};
    for (uint32_t bit = POINT; bit; bit >>= 1, rest.mantissa <<= 1) {
        if (rest.mantissa >= right.mantissa) {
            rest.mantissa -= right.mantissa;
            quotient.mantissa |= bit;
        }
    }
    quotient.mantissa |= rest.mantissa != 0;
    return sign | pack(&quotient);
}

static int32_t rank(uint32_t bits)
{
    return bits & SIGN ? -(int32_t)magnitude(bits) : (int32_t)bits;
}

/* The ABI has one function for every comparison, so a NaN has to count as greater. */
int float_compare(uint32_t one, uint32_t other)
{
    if (float_unordered(one, other) || rank(one) > rank(other))
        return 1;
    return rank(one) < rank(other) ? -1 : 0;
}

uint32_t float_from_unsigned(uint32_t value)
{
    return pack(&(struct number){.mantissa = value, .exponent = BIAS + POINT_BIT});
}

uint32_t float_from_signed(int32_t value)
{
    return value < 0 ? SIGN | float_from_unsigned(-(uint32_t)value)
                     : float_from_unsigned((uint32_t)value);
}

uint32_t float_to_unsigned(uint32_t bits)
{
    struct number number;
    unpack(&number, bits);
    int shift = BIAS + POINT_BIT - number.exponent;
    if (shift > POINT_BIT)
        return 0;
    return shift < 0 ? number.mantissa << 1 : number.mantissa >> shift;
}

int32_t float_to_signed(uint32_t bits)
{
    uint32_t whole = float_to_unsigned(bits);
    return (int32_t)(bits & SIGN ? -whole : whole);
}

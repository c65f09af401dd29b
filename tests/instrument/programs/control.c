/* Draws as many kinds of branch from gcc as it has, and records what they compute. */
#include <stdarg.h>

#include "firmware/runtime/stm32l552/gateways.h"
#include "firmware/runtime/stm32l552/string.h"

#define APART static __attribute__((noinline, used))

/* The last value that is recorded depends on all before it. */
static uint32_t digest;

static inline __attribute__((always_inline)) void record(uint32_t value)
{
    SECURE_record_output_data(digest = digest * 31 + value);
}

typedef uint32_t unary(uint32_t);

APART uint32_t twice(uint32_t value)
{
    return value * 2;
}

APART uint32_t collatz(uint32_t value)
{
    uint32_t steps = 0;
    for (; value > 1; steps++)
        value = value & 1 ? 3 * value + 1 : value / 2;
    return steps;
}

APART uint32_t fibonacci(uint32_t n)
{
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

APART uint32_t apply(unary *function, uint32_t value)
{
    return value ? function(value + 1) : collatz(27);
}

APART uint32_t choose(uint32_t which, uint32_t value)
{
    switch (which) {
    case 0: return twice(value);
    case 1: value += 3; /* falls through */
    case 2: value *= 7; break;
    case 3: value = collatz(value) + 1; break;
    case 5: value--; break;
    case 6: return 9;
    default: break;
    }
    return value;
}

/* Its cases lie on both sides of the table. */
APART uint32_t scan(const char *text)
{
    for (uint32_t sum = 0;;) {
        switch (*text++) {
        case 'a': sum += 1; continue;
        case 'b': sum *= 3; continue;
        case 'c': continue;
        case 'd': sum ^= 5; continue;
        case 'e': sum <<= 1; continue;
        default: return sum;
        }
    }
}

APART uint32_t interpret(const uint8_t *code, unary *finish)
{
    static const void *const operations[] = {&&increment, &&square, &&stop};
    uint32_t value = 1;
    goto *operations[*code++];
increment:
    if (++value == 3)
        goto square;
    goto *operations[*code++];
square:
    value *= value;
    goto *operations[*code++];
stop:
    return finish(value);
}

APART uint32_t add_all(int count, ...)
{
    va_list arguments;
    uint32_t sum = 0;
    va_start(arguments, count);
    while (count--)
        sum = sum * 3 + va_arg(arguments, uint32_t);
    va_end(arguments);
    return sum;
}

/* Keeps more values alive than there are registers, r10, ip and lr among them. */
APART uint32_t crowd(const volatile uint32_t *in, unary *function)
{
    uint32_t a = in[0], b = in[1], c = in[2], d = in[3], e = in[0], f = in[1], g = in[2];
    uint32_t h = in[3], i = in[0], j = in[1], k = in[2], l = in[3];
    for (int round = 0; round < 40; round++) {
        a += b ^ l, b += c, c ^= d, d += e, e ^= f, f += g;
        if (a & 8)
            g += h, h ^= i, i += j, record(a);
        if (round % 8 == 7)
            j += function(k % 64) + twice(l);
        k += a, l -= k;
    }
    return a + b + c + d + e + f + g + h + i + j + k + l;
}

/* One comparison feeds several branches, so the flags must outlive the gateway. */
APART void order(int64_t left, int64_t right)
{
    if (left < right)
        record(1);
    else if (left == right)
        record(2);
    else
        record(3);
}

APART void divide(int64_t dividend, int64_t divisor)
{
    const uint64_t results[] = {(uint64_t)(dividend / divisor), (uint64_t)(dividend % divisor),
                                (uint64_t)dividend / (uint64_t)divisor,
                                (uint64_t)dividend % (uint64_t)divisor};
    for (int i = 0; i < 4; i++) {
        record((uint32_t)results[i]);
        record((uint32_t)(results[i] >> 32));
    }
    record((uint32_t)__builtin_popcount((uint32_t)dividend));
}

#define STEP(n)                                                                                    \
    if (*input & 1u << (n) % 32)                                                                   \
        *output = *output * 0x9e3779b1u + (n);                                                     \
    else if (value > 3.1f)                                                                         \
        value = value * 0.37f - 0.011f * (float)(n), *output += 0x12345679u;                       \
    else                                                                                           \
        value += 1.7f;
#define STEPS_4(n) STEP(n) STEP((n) + 1) STEP((n) + 2) STEP((n) + 3)
#define STEPS_16(n) STEPS_4(n) STEPS_4((n) + 4) STEPS_4((n) + 8) STEPS_4((n) + 12)
#define STEPS_64(n) STEPS_16(n) STEPS_16((n) + 16) STEPS_16((n) + 32) STEPS_16((n) + 48)

/* Long enough that instrumentation pushes its literal pools out of reach. */
APART float sprawl(const volatile uint32_t *input, volatile uint32_t *output, float value)
{
    STEPS_64(0)
    return value;
}

static void move_text(void)
{
    char text[24];
    memset(text, 'a', sizeof text);
    memcpy(text + 1, "bcdeabcde", 9);
    memmove(text + 3, text, 11);
    memmove(text, text + 2, 7);
    text[21] = '\0';
    record(scan(text) + strlen(text));
    record(memcmp(text, text + 1, 9) < 0);
    record(strcmp(text, "ca") > 0);
}

void application(void)
{
    static uint32_t numbers[] = {0x9d2c5680, 7, 0xdeadbeef, 12345};
    static const int64_t wide[] = {INT64_MAX, -7, 1000000007, -0x123456789abcdef, 0x100000000};
    for (uint32_t i = 0; i < 8; i++)
        record(choose(i, 10 + i) + apply(i & 1 ? twice : fibonacci, i));
    record(interpret((const uint8_t[]){0, 0, 1, 0, 2}, twice));
    record(add_all(6, 1, 2, 3, 4, 5, 6));
    record(crowd(numbers, collatz));
    for (int i = 0; i < 25; i++) {
        order(wide[i / 5], wide[i % 5]);
        divide(wide[i / 5], wide[i % 5]);
    }
    record((uint32_t)(int32_t)(sprawl(&numbers[0], &numbers[1], 2.5f) * 1000.0f));
    move_text();
    record(numbers[1]);
}

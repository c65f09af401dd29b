/* Single-precision arithmetic as Arm's FPU does it, in integers, so that no result depends on the
 * host. Each operation reads its modes from the FPSCR and adds its exceptions to it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The first four are as in the FPSCR. */
enum rounding { ROUND_TO_EVEN, ROUND_UP, ROUND_DOWN, ROUND_TO_ZERO, ROUND_AWAY };

enum {
    FPSCR_INVALID = 1 << 0,
    FPSCR_DIVISION_BY_ZERO = 1 << 1,
    FPSCR_OVERFLOW = 1 << 2,
    FPSCR_UNDERFLOW = 1 << 3,
    FPSCR_INEXACT = 1 << 4,
    FPSCR_INPUT_DENORMAL = 1 << 7,
    FPSCR_FLUSH_TO_ZERO = 1 << 24,
    FPSCR_DEFAULT_NAN = 1 << 25,
    FPSCR_ALTERNATIVE_HALF = 1 << 26,
    FPSCR_MODES = 0x07c00000,
};
#define FPSCR_WRITABLE 0xf7c0009fU
#define FLOAT_SIGN 0x80000000U

struct fixed_format {
    unsigned width;
    unsigned fraction_bits;
    bool is_unsigned;
};

static inline enum rounding fpscr_rounding(uint32_t fpscr)
{
    return (enum rounding)(fpscr >> 22 & 3);
}

uint32_t float_add(uint32_t *fpscr, uint32_t a, uint32_t b, bool subtract);
uint32_t float_multiply(uint32_t *fpscr, uint32_t a, uint32_t b);
/* addend + a * b, rounded once. */
uint32_t float_multiply_add(uint32_t *fpscr, uint32_t addend, uint32_t a, uint32_t b);
uint32_t float_divide(uint32_t *fpscr, uint32_t a, uint32_t b);
uint32_t float_square_root(uint32_t *fpscr, uint32_t a);
/* maxNum or minNum. */
uint32_t float_extreme(uint32_t *fpscr, uint32_t a, uint32_t b, bool largest);
/* Sets the FPSCR's N, Z, C and V. */
void float_compare(uint32_t *fpscr, uint32_t a, uint32_t b, bool quiet_nan_is_invalid);

uint32_t float_round(uint32_t *fpscr, uint32_t a, enum rounding rounding, bool signals_inexact);
uint32_t float_to_fixed(uint32_t *fpscr, uint32_t a, struct fixed_format format,
                        enum rounding rounding);
uint32_t float_from_fixed(uint32_t *fpscr, uint32_t a, struct fixed_format format,
                          enum rounding rounding);
uint32_t float_to_half(uint32_t *fpscr, uint32_t a);
uint32_t float_from_half(uint32_t *fpscr, uint32_t half);

/* Single-precision arithmetic on bit patterns, as Arm defines it. Each function follows the
 * controls in *fpscr, and adds its exceptions there. */
#pragma once

#include "emu/armv8m/decode/instruction.h"

#define FLOAT_SIGN 0x80000000U

uint32_t ieee_add(uint32_t *fpscr, uint32_t a, uint32_t b);
uint32_t ieee_subtract(uint32_t *fpscr, uint32_t a, uint32_t b);
uint32_t ieee_multiply(uint32_t *fpscr, uint32_t a, uint32_t b);
uint32_t ieee_divide(uint32_t *fpscr, uint32_t a, uint32_t b);
uint32_t ieee_multiply_add(uint32_t *fpscr, uint32_t addend, uint32_t a, uint32_t b);
uint32_t ieee_square_root(uint32_t *fpscr, uint32_t a);
/* A number wins over a quiet NaN. */
uint32_t ieee_extreme(uint32_t *fpscr, uint32_t a, uint32_t b, bool greater);
/* Sets the N, Z, C and V of *fpscr. */
void ieee_compare(uint32_t *fpscr, uint32_t a, uint32_t b, bool quiet_nan_signals);
uint32_t ieee_round_to_integer(uint32_t *fpscr, uint32_t a, enum rounding rounding,
                               bool inexact_signals);

struct fixed_point {
    unsigned width;
    int fraction_bits;
    bool is_signed;
    enum rounding rounding;
};

uint32_t ieee_to_fixed(uint32_t *fpscr, uint32_t a, struct fixed_point format);
uint32_t ieee_from_fixed(uint32_t *fpscr, uint32_t a, struct fixed_point format);
uint32_t ieee_to_half(uint32_t *fpscr, uint32_t a);
uint32_t ieee_from_half(uint32_t *fpscr, uint32_t half);

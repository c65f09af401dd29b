/* The host computes in double precision, always rounding to nearest, and pack() rounds that to the
 * format. A product of two singles is exact there. A quotient or root is never so near a single,
 * or the middle between two, that rounding twice could matter. A sum is rounded to odd. */
#include "emu/armv8m/execute/ieee754.h"

#include <math.h>
#include <string.h>

enum {
    FPSCR_INVALID = 1 << 0,
    FPSCR_DIVIDE_BY_ZERO = 1 << 1,
    FPSCR_OVERFLOW = 1 << 2,
    FPSCR_UNDERFLOW = 1 << 3,
    FPSCR_INEXACT = 1 << 4,
    FPSCR_INPUT_DENORMAL = 1 << 7,
    FPSCR_FLUSH_TO_ZERO = 1 << 24,
    FPSCR_DEFAULT_NAN = 1 << 25,
    FPSCR_ALTERNATIVE_HALF = 1 << 26,
};

enum { INFINITE = 0x7f800000, QUIET = 1 << 22, DEFAULT_NAN = INFINITE | QUIET };
enum { HALF_SIGN = 0x8000, HALF_INFINITE = 0x7c00, HALF_TO_SINGLE = 13 };

struct format {
    unsigned fraction_bits;
    int least_exponent;
    uint32_t sign;
    uint32_t limit; /* the first magnitude that is not a finite number */
};

static const struct format single = {23, -126, FLOAT_SIGN, INFINITE};
static const struct format ieee_half = {10, -14, HALF_SIGN, HALF_INFINITE};
static const struct format alternative_half = {10, -14, HALF_SIGN, HALF_SIGN};

static bool is_nan(uint32_t a)
{
    return (a & ~FLOAT_SIGN) > INFINITE;
}

static bool is_signalling(uint32_t a)
{
    return is_nan(a) && !(a & QUIET);
}

static uint64_t bits_of(double value)
{
    uint64_t pattern;
    memcpy(&pattern, &value, sizeof pattern);
    return pattern;
}

static double unpack(uint32_t *fpscr, uint32_t a)
{
    if (*fpscr & FPSCR_FLUSH_TO_ZERO && !(a & INFINITE) && a & ~FLOAT_SIGN) {
        *fpscr |= FPSCR_INPUT_DENORMAL;
        a &= FLOAT_SIGN;
    }
    float value;
    memcpy(&value, &a, sizeof value);
    return value;
}

static uint32_t invalid(uint32_t *fpscr)
{
    *fpscr |= FPSCR_INVALID;
    return DEFAULT_NAN;
}

/* The result when one of the operands is a NaN: the first that signals, or else the first. */
static uint32_t pass_nan(uint32_t *fpscr, uint32_t a, uint32_t b, uint32_t c)
{
    uint32_t nan = is_nan(a) ? a : is_nan(b) ? b : c;
    nan = is_signalling(a) ? a : is_signalling(b) ? b : is_signalling(c) ? c : nan;
    *fpscr |= flag_if(is_signalling(nan), FPSCR_INVALID);
    return *fpscr & FPSCR_DEFAULT_NAN ? DEFAULT_NAN : nan | QUIET;
}

static enum rounding resolve(const uint32_t *fpscr, enum rounding rounding)
{
    return rounding == ROUND_BY_FPSCR ? bits(*fpscr, 23, 22) : rounding;
}

/* Whether a magnitude grows when `rest`, a fraction of 2 to the 64, is rounded off it. */
static bool rounds_outward(enum rounding rounding, bool negative, bool odd, uint64_t rest)
{
    const uint64_t middle = UINT64_C(1) << 63;
    switch (rounding) {
    case ROUND_NEAREST: return rest > middle || (rest == middle && odd);
    case ROUND_UP: return rest && !negative;
    case ROUND_DOWN: return rest && negative;
    default: return false;
    }
}

static uint32_t overflow(uint32_t *fpscr, const struct format *format, enum rounding rounding,
                         bool negative)
{
    if (format == &alternative_half) {
        *fpscr |= FPSCR_INVALID;
        return format->limit - 1;
    }
    *fpscr |= FPSCR_OVERFLOW | FPSCR_INEXACT;
    return format->limit - !rounds_outward(rounding, negative, false, UINT64_MAX);
}

static uint32_t pack_as(uint32_t *fpscr, double value, const struct format *format,
                        enum rounding rounding)
{
    uint64_t pattern = bits_of(value);
    bool negative = pattern >> 63;
    uint32_t sign = flag_if(negative, format->sign);
    if (isnan(value))
        return invalid(fpscr);
    if (value == 0 || isinf(value))
        return sign | flag_if(value != 0, format->limit);

    int above_least = (int)(pattern >> 52 & 0x7ff) - 1023 - format->least_exponent;
    bool tiny = above_least < 0;
    if (tiny && format == &single && *fpscr & FPSCR_FLUSH_TO_ZERO) {
        *fpscr |= FPSCR_UNDERFLOW;
        return sign;
    }
    uint64_t significand = pattern << 12 >> 12 | UINT64_C(1) << 52;
    unsigned dropped = 52 - format->fraction_bits + (tiny ? (unsigned)-above_least : 0);
    dropped = dropped < 63 ? dropped : 63;
    uint64_t magnitude = significand >> dropped, rest = significand << (64 - dropped);
    magnitude += rounds_outward(rounding, negative, magnitude & 1, rest);
    magnitude += tiny ? 0 : (uint64_t)above_least << format->fraction_bits;
    if (magnitude >= format->limit)
        return sign | overflow(fpscr, format, rounding, negative);
    *fpscr |= flag_if(rest, FPSCR_INEXACT | flag_if(tiny, FPSCR_UNDERFLOW));
    return sign | (uint32_t)magnitude;
}

static uint32_t pack(uint32_t *fpscr, double value)
{
    return pack_as(fpscr, value, &single, resolve(fpscr, ROUND_BY_FPSCR));
}

static uint32_t pack_sum(uint32_t *fpscr, double x, double y)
{
    double sum = x + y;
    if (sum == 0 && resolve(fpscr, ROUND_BY_FPSCR) == ROUND_DOWN)
        return flag_if(signbit(x) || signbit(y), FLOAT_SIGN);
    double y_taken = sum - x, error = (x - (sum - y_taken)) + (y - y_taken); /* Knuth's TwoSum */
    if (isfinite(sum) && error != 0 && bits_of(sum) % 2 == 0)
        sum = nextafter(sum, error > 0 ? INFINITY : -INFINITY);
    return pack(fpscr, sum);
}

uint32_t ieee_add(uint32_t *fpscr, uint32_t a, uint32_t b)
{
    double x = unpack(fpscr, a), y = unpack(fpscr, b);
    return is_nan(a) || is_nan(b) ? pass_nan(fpscr, a, b, 0) : pack_sum(fpscr, x, y);
}

uint32_t ieee_subtract(uint32_t *fpscr, uint32_t a, uint32_t b)
{
    return ieee_add(fpscr, a, is_nan(b) ? b : b ^ FLOAT_SIGN);
}

uint32_t ieee_multiply(uint32_t *fpscr, uint32_t a, uint32_t b)
{
    double x = unpack(fpscr, a), y = unpack(fpscr, b);
    return is_nan(a) || is_nan(b) ? pass_nan(fpscr, a, b, 0) : pack(fpscr, x * y);
}

uint32_t ieee_divide(uint32_t *fpscr, uint32_t a, uint32_t b)
{
    double x = unpack(fpscr, a), y = unpack(fpscr, b);
    if (is_nan(a) || is_nan(b))
        return pass_nan(fpscr, a, b, 0);
    *fpscr |= flag_if(y == 0 && x != 0 && isfinite(x), FPSCR_DIVIDE_BY_ZERO);
    return pack(fpscr, x / y);
}

uint32_t ieee_multiply_add(uint32_t *fpscr, uint32_t addend, uint32_t a, uint32_t b)
{
    double z = unpack(fpscr, addend), x = unpack(fpscr, a), y = unpack(fpscr, b);
    if (is_nan(a) || is_nan(b) || is_signalling(addend))
        return pass_nan(fpscr, addend, a, b);
    if (is_nan(addend))
        return isnan(x * y) ? invalid(fpscr) : pass_nan(fpscr, addend, 0, 0);
    return pack_sum(fpscr, z, x * y);
}

uint32_t ieee_square_root(uint32_t *fpscr, uint32_t a)
{
    double x = unpack(fpscr, a);
    return is_nan(a) ? pass_nan(fpscr, a, 0, 0) : pack(fpscr, sqrt(x));
}

uint32_t ieee_extreme(uint32_t *fpscr, uint32_t a, uint32_t b, bool greater)
{
    double x = unpack(fpscr, a), y = unpack(fpscr, b);
    if (is_signalling(a) || is_signalling(b) || (is_nan(a) && is_nan(b)))
        return pass_nan(fpscr, a, b, 0);
    if (is_nan(a) || is_nan(b))
        return pack(fpscr, is_nan(a) ? y : x);
    bool x_is_greater = x == y ? !signbit(x) : x > y;
    return pack(fpscr, x_is_greater == greater ? x : y);
}

void ieee_compare(uint32_t *fpscr, uint32_t a, uint32_t b, bool quiet_nan_signals)
{
    enum { UNORDERED = 0x3, EQUAL = 0x6, LESS = 0x8, GREATER = 0x2 };
    double x = unpack(fpscr, a), y = unpack(fpscr, b);
    uint32_t flags = x == y ? EQUAL : x < y ? LESS : x > y ? GREATER : UNORDERED;
    if (is_signalling(a) || is_signalling(b) || (flags == UNORDERED && quiet_nan_signals))
        *fpscr |= FPSCR_INVALID;
    *fpscr = flags << 28 | bits(*fpscr, 27, 0);
}

static double to_integer(double x, enum rounding rounding)
{
    switch (rounding) {
    case ROUND_NEAREST: return nearbyint(x);
    case ROUND_UP: return ceil(x);
    case ROUND_DOWN: return floor(x);
    case ROUND_TO_ZERO: return trunc(x);
    default: return round(x);
    }
}

uint32_t ieee_round_to_integer(uint32_t *fpscr, uint32_t a, enum rounding rounding,
                               bool inexact_signals)
{
    if (is_nan(a))
        return pass_nan(fpscr, a, 0, 0);
    double x = unpack(fpscr, a), whole = to_integer(x, resolve(fpscr, rounding));
    *fpscr |= flag_if(inexact_signals && whole != x, FPSCR_INEXACT);
    return pack(fpscr, whole);
}

uint32_t ieee_to_fixed(uint32_t *fpscr, uint32_t a, struct fixed_point format)
{
    double x = ldexp(unpack(fpscr, a), format.fraction_bits);
    double whole = to_integer(x, resolve(fpscr, format.rounding));
    double most = low_mask(format.width - format.is_signed);
    double least = format.is_signed ? -most - 1 : 0;
    if (whole >= least && whole <= most) {
        *fpscr |= flag_if(whole != x, FPSCR_INEXACT);
        return (uint32_t)(int64_t)whole;
    }
    *fpscr |= FPSCR_INVALID;
    return is_nan(a) ? 0 : (uint32_t)(int64_t)(whole < least ? least : most);
}

uint32_t ieee_from_fixed(uint32_t *fpscr, uint32_t a, struct fixed_point format)
{
    double whole = format.is_signed ? (double)(int32_t)sign_extend(a, format.width)
                                    : (double)(a & low_mask(format.width));
    return pack_as(fpscr, ldexp(whole, -format.fraction_bits), &single,
                   resolve(fpscr, format.rounding));
}

uint32_t ieee_to_half(uint32_t *fpscr, uint32_t a)
{
    bool alternative = *fpscr & FPSCR_ALTERNATIVE_HALF;
    double x = unpack(fpscr, a);
    if (alternative && !isfinite(x)) {
        *fpscr |= FPSCR_INVALID;
        return (a >> 16 & HALF_SIGN) | flag_if(isinf(x), HALF_SIGN - 1);
    }
    if (is_nan(a)) {
        uint32_t nan = pass_nan(fpscr, a, 0, 0);
        return (nan >> 16 & HALF_SIGN) | HALF_INFINITE | bits(nan, 22, HALF_TO_SINGLE);
    }
    return pack_as(fpscr, x, alternative ? &alternative_half : &ieee_half,
                   resolve(fpscr, ROUND_BY_FPSCR));
}

uint32_t ieee_from_half(uint32_t *fpscr, uint32_t half)
{
    uint32_t sign = flag_if(half & HALF_SIGN, FLOAT_SIGN), fraction = bits(half, 9, 0);
    int exponent = field(half, 14, 10);
    if ((half & HALF_INFINITE) == HALF_INFINITE && !(*fpscr & FPSCR_ALTERNATIVE_HALF)) {
        uint32_t special = sign | INFINITE | fraction << HALF_TO_SINGLE;
        return fraction ? pass_nan(fpscr, special, 0, 0) : special;
    }
    double magnitude = exponent ? ldexp(fraction | 1 << 10, exponent - 25) : ldexp(fraction, -24);
    return sign | pack(fpscr, magnitude);
}

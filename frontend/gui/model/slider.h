/* Where an input's value lies on its slider, from 0 to 1. A dose of 50 in a range of 9999 could
 * not be picked on an even scale, so a wide range whose usual values are low is stretched there. */
#pragma once

#include <math.h>

#include "peripherals/outside/quantity.h"

static inline double slider_power(const struct quantity *input)
{
    double range = input->most - input->least;
    return range > 1000 && input->initial - input->least < range / 10 ? 3 : 1;
}

static inline double slider_place(const struct quantity *input, int32_t value)
{
    double share = (double)(value - input->least) / (input->most - input->least);
    return pow(share, 1 / slider_power(input));
}

static inline int32_t slider_value(const struct quantity *input, double place)
{
    double share = pow(fmax(0, fmin(place, 1)), slider_power(input));
    return input->least + (int32_t)lround(share * (input->most - input->least));
}

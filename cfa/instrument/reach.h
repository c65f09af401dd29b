/* gcc puts each literal pool just within reach of its loads, and instrumentation moves them
 * apart. This finds the loads that may no longer reach, from an upper bound on every size. */
#pragma once

#include "cfa/instrument/plan.h"

void reach_mark_far_literals(const struct assembly *assembly, struct step *steps);

/* The settings of a scenario; scenario_configure() applies them. */
#pragma once

#include "cfa/scenario/scenario.h"

/* The words that begin one; ends in NULL. */
extern const char *const setting_names[];

/* Puts "FILE:LINE: " before a message that is already set, and is false. */
#define scenario_locate(scenario, line, error)                                                     \
    error_prefix(error, "%s:%u", (scenario)->source.name, (line)->number)

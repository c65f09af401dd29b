/* The MSP430 prototype: openMSP430 with ACFA's monitors and SpecCFA's detectors. */
#pragma once

#include "emu/boards/machine.h"

enum { ACFA_CLOCK_HZ = 10000000 };

struct machine *acfa_create(const struct machine_config *config, struct error *error);

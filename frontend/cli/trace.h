/* One line for each instruction: the cycle in decimal, then the registers in hex. */
#pragma once

#include <stdio.h>

#include "emu/boards/machine.h"

/* As the instruction starts. On acfa PC, SP, SR and R4 to R15; on stm32l552 PC, SP, LR, xPSR and
 * R0 to R12. */
void trace_print_line(const struct machine *machine, FILE *stream);

/* For assembly sources. The verifier finds functions by their symbols and sizes. */
#pragma once

/* clang-format off */
#ifdef __ASSEMBLER__

/* Each is in its own section, so that the linker can drop it, and weak, so that a program can
 * bring its own. */
.macro FUNCTION name
    .section .text.\name, "ax", @progbits
    .balign 2
    .weak \name
    .type \name, @function
\name:
.endm

.macro END name
    .size \name, . - \name
.endm

#endif

/* SHA-256's compression function for the MSP430. Names are those of FIPS 180-4.
 *
 * The CPU rotates by one bit or swaps bytes, and rotating by 16 is only a change of names, so each
 * sigma is factored into the fewest such steps. The working variables are never moved: a round
 * appends its new a and e to two histories on the stack, in which b to d and f to h are the older
 * values. The history of a overwrites the schedule words that have been used. */

#define ROUNDS 64
#define HISTORY_BYTES (4 * (4 + ROUNDS))
#define FRAME_BYTES (2 * HISTORY_BYTES)
#define SCHEDULE 16 /* offset in the frame, after d, c, b and a */

/* 32-bit values, as "low, high". */
#define A r4, r5
#define A_SWAPPED r5, r4
#define E r6, r7
#define E_SWAPPED r7, r6
#define T r8, r9
#define X r10, r11
#define Y r12, r13
#define W r14 /* points to the schedule word of this round */
#define K r15 /* and to its constant */
/* LLVM's assembler silently drops an instruction whose operand begins with a bracket. */
#define INDEXED(offset, base) 0 + offset(base), 2 + offset(base)
#define AT(offset) INDEXED(offset, W)
#define OLD_A(age) AT(-4 - 4 * age)
#define OLD_E(age) AT(HISTORY_BYTES - 4 - 4 * age)

.macro BOTH operation, from_low, from_high, low, high
    \operation \from_low, \low
    \operation \from_high, \high
.endm

.macro ADD32 from_low, from_high, low, high
    add \from_low, \low
    addc \from_high, \high
.endm

.macro ROTATE_RIGHT bits, low, high
.rept \bits
    bit #1, \low
    rrc \high
    rrc \low
.endr
.endm

.macro ROTATE_LEFT bits, low, high
.rept \bits
    rla \low
    rlc \high
    adc \low
.endr
.endm

.macro ROTATE_RIGHT_8 low, high, scratch
    mov.b \low, \scratch
    xor.b \high, \scratch
    xor \scratch, \low
    xor \scratch, \high
    swpb \low
    swpb \high
.endm

/* `mix` comes in as b ^ c. `free` leaves as a ^ b, which is the next round's `mix`. */
.macro ROUND mix_low, mix_high, free_low, free_high
#define MIX \mix_low, \mix_high
#define FREE \free_low, \free_high
    /* Ch = g ^ (e & (f ^ g)) */
    BOTH mov, OLD_E(1), FREE
    BOTH xor, OLD_E(2), FREE
    BOTH and, E, FREE
    BOTH xor, OLD_E(2), FREE

    /* Sigma1 = ror8(ror3(e) ^ ror17(e) ^ rol2(e)) */
    BOTH mov, E, T
    ROTATE_RIGHT 2, T
    BOTH xor, E_SWAPPED, T
    ROTATE_RIGHT 1, T
    ROTATE_LEFT 2, E
    BOTH xor, E, T
    ROTATE_RIGHT_8 T, r6

    ADD32 FREE, T
    ADD32 OLD_E(3), T
    ADD32 @K+, @K+, T
    ADD32 @W+, @W+, T /* which makes each history one older */

    /* Sigma0 = ror2(a) ^ ror16(rol2(ror8(a) ^ rol1(a))), begun in E */
    BOTH mov, A, E
    ROTATE_RIGHT_8 E, \free_low
    BOTH mov, A, FREE
    ROTATE_LEFT 1, FREE
    BOTH xor, FREE, E
    ROTATE_LEFT 2, E

    /* Maj = b ^ ((a ^ b) & (b ^ c)) */
    BOTH mov, A, FREE
    BOTH xor, OLD_A(2), FREE
    BOTH and, FREE, MIX
    BOTH xor, OLD_A(2), MIX

    ROTATE_RIGHT 2, A
    BOTH xor, E_SWAPPED, A
    ADD32 MIX, A
    ADD32 T, A
    BOTH mov, A, OLD_A(0)

    BOTH mov, OLD_A(4), E
    ADD32 T, E
    BOTH mov, E, OLD_E(0)
.endm

/* Leaves the next big-endian half word of the block in `to`, and ORs it into r8. */
.macro LOAD_HALF to
    mov.b @r13+, \to
    mov.b @r13+, r9
    swpb \to
    bis r9, \to
    bis \to, r8
.endm

/* Writes the schedule word at W from the 16 before it. */
.macro EXPAND
    /* sigma0 = rol1(ror8(w)) ^ ror18(w) ^ (w >> 3) */
    BOTH mov, AT(-4 * 15), A
    BOTH mov, A, T
    ROTATE_RIGHT_8 T, r6
    ROTATE_LEFT 1, T
    ROTATE_RIGHT 2, A
    BOTH xor, A_SWAPPED, T
    rrc r5
    rrc r4
    and #0x1fff, r5
    BOTH xor, A, T

    /* sigma1 = ror17(w ^ ror2(w)) ^ (w >> 10), swapped in E */
    BOTH mov, AT(-4 * 2), A
    BOTH mov, A, E
    ROTATE_RIGHT 2, A
    BOTH xor, A, E
    ROTATE_RIGHT 1, E
    swpb r4
    swpb r5
    xor.b r5, r4
    xor r5, r4
    and #0x3f, r5
    BOTH xor, A, E_SWAPPED

    ADD32 E_SWAPPED, T
    ADD32 AT(-4 * 7), T
    ADD32 AT(-4 * 16), T
    BOTH mov, T, AT(0)
.endm

/* void sha256_compress(uint32_t state[8] (r12), const uint8_t block[64] (r13)) */
    .section .text.sha256_compress, "ax", @progbits
    .balign 2
    .globl sha256_compress
    .type sha256_compress, @function
sha256_compress:
.irp saved, r4, r5, r6, r7, r8, r9, r10, r12
    push \saved
.endr
    sub #FRAME_BYTES, sp

    mov sp, W
    add #SCHEDULE, W
    clr r8
    mov #16, r15
.Lload:
    LOAD_HALF r5
    LOAD_HALF r4
    BOTH mov, A, AT(0)
    add #4, W
    dec r15
    jnz .Lload

    /* Most of a program memory is empty, and a block of zeroes has a schedule of zeroes. */
    mov #ROUNDS - 16, r15
    tst r8
    jnz .Lexpand
.Lclear:
    BOTH mov, #0, #0, AT(0)
    add #4, W
    dec r15
    jnz .Lclear
    jmp .Lstart
.Lexpand:
    EXPAND
    add #4, W
    dec r15
    jnz .Lexpand

.Lstart:
    sub #4 * ROUNDS, W
.irp age, 0, 1, 2, 3
    BOTH mov, @r12+, @r12+, A
    BOTH mov, A, OLD_A(\age)
.endr
.irp age, 0, 1, 2, 3
    BOTH mov, @r12+, @r12+, E
    BOTH mov, E, OLD_E(\age)
.endr
    BOTH mov, OLD_A(0), A
    BOTH mov, OLD_E(0), E
    BOTH mov, OLD_A(1), X
    BOTH xor, OLD_A(2), X
    mov #sha256_round_constants, K
.Lrounds:
    ROUND X, Y
    ROUND Y, X
    cmp #sha256_round_constants + 4 * ROUNDS, K
    jne .Lrounds

    mov 0 + FRAME_BYTES(sp), r12
.irp age, 0, 1, 2, 3
    ADD32 OLD_A(\age), INDEXED(4 * \age, r12)
    ADD32 OLD_E(\age), INDEXED(4 * \age + 16, r12)
.endr

    add #FRAME_BYTES, sp
.irp saved, r12, r10, r9, r8, r7, r6, r5, r4
    pop \saved
.endr
    ret
    .size sha256_compress, . - sha256_compress

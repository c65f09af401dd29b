/* The field's product and difference for the Cortex-M33; p256_number.c has them in C.
 * p = 2^256 - 2^224 + 2^192 + 2^96 - 1. */

    .syntax unified
    .thumb

/* Adds p to eight registers if `mask` is all ones, and nothing if it is zero. */
.macro add_masked_prime mask, w0, w1, w2, w3, w4, w5, w6, w7
    adds    \w0, \w0, \mask
    adcs    \w1, \w1, \mask
    adcs    \w2, \w2, \mask
    adcs    \w3, \w3, #0
    adcs    \w4, \w4, #0
    adcs    \w5, \w5, #0
    adcs    \w6, \w6, \mask, lsr #31
    adc     \w7, \w7, \mask
.endm

/* One row of the product: t = (t + a * b[row] + m * p) / 2^32, where m is the sum's lowest word.
 *
 * t is t0 to t7 and the carry flag, which UMAAL and loads leave alone. Nothing moves: the next
 * row names the registers one further on, and t0 becomes t7. r1 points at a and r2 at b.
 * m * p is m * (2^96 + 2^192 + (2^32 - 1) * 2^224) - m, and the last term clears t0. */
.macro row index, t0, t1, t2, t3, t4, t5, t6, t7
    ldr     lr, [r2, #4 * \index]
    mov     ip, #0
    ldrd    r0, r3, [r1]
    umaal   \t0, ip, r0, lr
    umaal   \t1, ip, r3, lr
    ldrd    r0, r3, [r1, #8]
    umaal   \t2, ip, r0, lr
    umaal   \t3, ip, r3, lr
    ldrd    r0, r3, [r1, #16]
    umaal   \t4, ip, r0, lr
    umaal   \t5, ip, r3, lr
    ldrd    r0, r3, [r1, #24]
    umaal   \t6, ip, r0, lr
    umaal   \t7, ip, r3, lr

    mov     r0, #0xffffffff
    umull   r0, r3, \t0, r0
    adc     r3, r3, #0 /* the top of t; a product's high word always has room for it */
    adds    \t3, \t3, \t0
    adcs    \t4, \t4, #0
    adcs    \t5, \t5, #0
    adcs    \t6, \t6, \t0
    adcs    \t7, \t7, r0
    adcs    \t0, ip, r3
.endm

    .section .text.p256_field_multiply, "ax", %progbits
    .global p256_field_multiply
    .type   p256_field_multiply, %function
    .p2align 2
p256_field_multiply:
    push    {r0, r4-r11, lr}
    adr     r0, .Lzeroes
    ldm     r0, {r4-r11}
    cmn     r4, #0 /* clears the carry */
    row     0, r4, r5, r6, r7, r8, r9, r10, r11
    row     1, r5, r6, r7, r8, r9, r10, r11, r4
    row     2, r6, r7, r8, r9, r10, r11, r4, r5
    row     3, r7, r8, r9, r10, r11, r4, r5, r6
    row     4, r8, r9, r10, r11, r4, r5, r6, r7
    row     5, r9, r10, r11, r4, r5, r6, r7, r8
    row     6, r10, r11, r4, r5, r6, r7, r8, r9
    row     7, r11, r4, r5, r6, r7, r8, r9, r10

    /* t is below 2p. Take p away, and give it back if that went below zero. */
    mov     r3, #0
    adc     r3, r3, #0
    subs    r4, r4, #0xffffffff
    sbcs    r5, r5, #0xffffffff
    sbcs    r6, r6, #0xffffffff
    sbcs    r7, r7, #0
    sbcs    r8, r8, #0
    sbcs    r9, r9, #0
    sbcs    r10, r10, #1
    sbcs    r11, r11, #0xffffffff
    sbc     r3, r3, #0
    add_masked_prime r3, r4, r5, r6, r7, r8, r9, r10, r11
    ldr     r0, [sp]
    stm     r0, {r4-r11}
    pop     {r0, r4-r11, pc}
    .p2align 2
.Lzeroes:
    .space  32
    .size   p256_field_multiply, . - p256_field_multiply

    .section .text.p256_field_subtract, "ax", %progbits
    .global p256_field_subtract
    .type   p256_field_subtract, %function
p256_field_subtract:
    push    {r4-r11, lr}
    ldm     r1, {r4-r11}
    ldm     r2!, {r1, r3, ip, lr}
    subs    r4, r4, r1
    sbcs    r5, r5, r3
    sbcs    r6, r6, ip
    sbcs    r7, r7, lr
    ldm     r2, {r1, r3, ip, lr}
    sbcs    r8, r8, r1
    sbcs    r9, r9, r3
    sbcs    r10, r10, ip
    sbcs    r11, r11, lr
    sbc     r3, r3, r3
    add_masked_prime r3, r4, r5, r6, r7, r8, r9, r10, r11
    stm     r0, {r4-r11}
    pop     {r4-r11, pc}
    .size   p256_field_subtract, . - p256_field_subtract

@ Forms that gcc emits rarely, or that only inline assembly has.
    .syntax unified
    .thumb
    .text

    .thumb_func
increment:
    adds    r0, #1 ; mov pc, lr

    .thumb_func
return_if_zero:
    cmp     r0, #0
    itte    ne
    addne   r0, r0, #5      /* must not set the flags */
    lslne   r0, r0, #1
    bxeq    lr
    push    {r4-r6, lr}
    cmp     r0, #12
    it      eq
    popeq   {r4-r6, pc}
    adds    r0, #100
    ldmia   sp!, {r4, r5, r6, pc}

    .thumb_func
tail_calls:
    cmp     r0, #1
    beq     increment
    ldr     ip, =return_if_zero
    cbz     r0, 1f
    ldr     r3, =pointer
    ldr     pc, [r3]
1:  bx      ip
    .ltorg

@ One jump that is a computed goto for 0 and 1, and a tail call for 2.
    .thumb_func
goto_or_call:
    ldr     r1, =3f
    ldr     r1, [r1, r0, lsl #2]
    mov     ip, #40
    bx      r1
1:  add     r0, ip
2:  add     r0, ip
    bx      lr
    .ltorg
    .p2align 2
3:  .word   1b + 1, 2b + 1, increment

    .thumb_func
far_literals:
    push    {lr}
    cmp     r0, #1
    ittte   eq
    ldreq   r0, 2f + 4
    vldreq  s0, 2f
    ldrdeq  r2, r3, 2f
    movne   r2, #3
    vmov    r1, s0
    add     r0, r1
    add     r0, r2
    ldr     pc, [sp], #4
    .space  980
    .p2align 2
2:  .word   0x11111111, 0x22222222

    .global application
    .thumb_func
application:
    push    {r4, r5, r10, lr}
    movs    r4, #0
1:  ldr     r10, =return_if_zero
    mov     r0, r4
    blx     r10
    bl      SECURE_record_output_data
    mov     r0, r4
    blx     r10
    ldr     ip, =increment
    blx     ip
    ldr     lr, =increment
    blx     lr
    cmp     r4, #2
    it      lo
    bllo    increment
    bl      SECURE_record_output_data
    mov     r0, r4
    bl      tail_calls
    bl      SECURE_record_output_data
    mov     r0, r4
    bl      goto_or_call
    bl      SECURE_record_output_data
    vmov    s0, r4
    mov     r0, r4
    bl      far_literals
    bl      SECURE_record_output_data
    adds    r4, #1
    cmp     r4, #3
    it      ne
    bne.n   1b
    mov     r0, r4
    pop     {r4, r5, r10, lr}
    b       SECURE_record_output_data

    .data
pointer:
    .word   increment

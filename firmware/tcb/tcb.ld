/* The TCB's ROM, key and private RAM. Nothing clears that RAM: it is zero at power-on, and is
 * meant to outlast a reset. */

MEMORY {
    PRIVATE_RAM (rw) : ORIGIN = 0x0b00, LENGTH = 0x0c00
    KEY (r) : ORIGIN = 0x6a00, LENGTH = 0x20
    ENTER (rx) : ORIGIN = 0xa000, LENGTH = 0x100
    ATTESTATION (rx) : ORIGIN = 0xa100, LENGTH = 0x1efe
    ATTESTATION_LEAVE (rx) : ORIGIN = 0xbffe, LENGTH = 0x2000
    LEAVE (rx) : ORIGIN = 0xdffe, LENGTH = 2
}

ENTRY(tcb_enter)

SECTIONS {
    .key : { KEEP(*(.key)) } > KEY
    .tcb_enter : { KEEP(*(.tcb_enter)) } > ENTER
    .text : { *(.attestation_enter) *(.text .text.*) } > ATTESTATION
    .attestation_leave : { *(.attestation_leave) } > ATTESTATION_LEAVE
    .tcb_leave : { *(.tcb_leave) } > LEAVE

    .bss (NOLOAD) : { *(.bss .bss.*) . = ALIGN(2); } > PRIVATE_RAM
    .constants : {
        constants_start = .;
        *(.rodata .rodata.*)
        . = ALIGN(2);
        constants_end = .;
    } > PRIVATE_RAM AT > ATTESTATION
    constants_load = LOADADDR(.constants);
    private_stack_top = ORIGIN(PRIVATE_RAM) + LENGTH(PRIVATE_RAM);
}

ASSERT(private_stack_top - constants_end >= 1100, "too little private RAM is left for the stack")

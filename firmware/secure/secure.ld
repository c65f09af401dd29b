/* The Secure world. */
ENTRY(entry_reset)

MEMORY
{
    FLASH (rx)    : ORIGIN = 0x0c000000, LENGTH = 248K
    GATEWAYS (rx) : ORIGIN = 0x0c03e000, LENGTH = 8K
    RAM (rw)      : ORIGIN = 0x30000000, LENGTH = 96K
}

SECTIONS
{
    .vectors  : { KEEP(*(.vectors)) } > FLASH
    .text     : { *(.text .text.*) } > FLASH
    .rodata   : { *(.rodata .rodata.*) } > FLASH
    .gateways : { KEEP(*(.gateways)) } > GATEWAYS

    .retained (NOLOAD) : { *(.retained) } > RAM
    .bss (NOLOAD)      : { *(.bss .bss.*) } > RAM
    .data (NOLOAD)     : { *(.data .data.*) } > RAM
    ASSERT(SIZEOF(.data) == 0, "start-up does not initialise data")

    __zeroed_start = ADDR(.bss);
    __zeroed_bytes = SIZEOF(.bss);
    __stack_top = ORIGIN(RAM) + LENGTH(RAM);
    __stack_limit = __stack_top - 8K;
}

/* An application in the Non-secure world. */
ENTRY(application)

MEMORY
{
    FLASH (rx) : ORIGIN = 0x08040000, LENGTH = 256K
    RAM (rw)   : ORIGIN = 0x20018000, LENGTH = 160K
}

SECTIONS
{
    /* The first function of the first object is at 08040238, where the prototype has it, so that
     * the prototype's assembly logs the same addresses here. */
    .header : { KEEP(*(.header)) . = 0x238; } > FLASH = 0xffffffff
    .text   : { *(.text .text.*) } > FLASH
    .rodata : { *(.rodata .rodata.*) } > FLASH

    .data : ALIGN(8)
    {
        __data_start = .;
        *(.data .data.*)
        . = ALIGN(4);
        __data_end = .;
    } > RAM AT > FLASH
    __data_image = LOADADDR(.data);

    .bss (NOLOAD) :
    {
        *(.bss .bss.* COMMON)
        . = ALIGN(8);
        __zeroed_end = .;
    } > RAM AT > RAM

    .constructors (NOLOAD) : { KEEP(*(.init_array*)) } > RAM
    ASSERT(SIZEOF(.constructors) == 0, "constructors are not run; call them from application()")

    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

/* An application for the acfa board. RAM below 1800 is left alone: the attestation routine owns
 * 0B00-1700. The stack grows down from the top of RAM. */

MEMORY {
    RAM (rw) : ORIGIN = 0x1800, LENGTH = 0x5000
    PROGRAM (rx) : ORIGIN = 0xe000, LENGTH = 0x1fe0
    VECTORS (r) : ORIGIN = 0xffe0, LENGTH = 0x20
}

ENTRY(_start)

SECTIONS {
    .text : {
        KEEP(*(.start))
        *(.text .text.*)
        . = ALIGN(2);
        KEEP(*(.finish))
    } > PROGRAM

    .rodata : ALIGN(2) { *(.rodata .rodata.*) . = ALIGN(2); } > PROGRAM

    .data : ALIGN(2) {
        __data_start = .;
        *(.data .data.*)
        . = ALIGN(2);
        __data_end = .;
    } > RAM AT > PROGRAM
    __data_load = LOADADDR(.data);

    .bss (NOLOAD) : ALIGN(2) {
        __bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(2);
        __bss_end = .;
    } > RAM AT > RAM

    .noinit (NOLOAD) : { *(.noinit) } > RAM AT > RAM
    __stack_top = ORIGIN(RAM) + LENGTH(RAM);

    .vectors : { KEEP(*(.vectors)) } > VECTORS AT > VECTORS

    /* The table in start.S finds handlers by name. */
    /DISCARD/ : { *(__interrupt_vector_*) }
}

PROVIDE(application = main);
ASSERT(attested_start == 0xe040, "the boot trigger at E03E must end the start-up code")

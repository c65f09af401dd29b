/* Where QEMU's mps2-an505 has Secure memory. */
ENTRY(reset)
SECTIONS
{
    .text 0x10000000 : { *(.vectors) *(.rounds) *(.text*) *(.rodata*) }
    .bss 0x38000000 (NOLOAD) : { *(.bss*) }
    stack_top = 0x38010000;
}

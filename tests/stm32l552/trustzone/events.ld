/* Both worlds in the AN505's first RAM, of which the upper half is given to the Non-secure one. */
SECTIONS
{
    .secure 0x10000000 : { *(.secure) }
    .callable 0x10008000 : { *(.callable) }
    .nonsecure 0x00200000 : { *(.nonsecure) }
}

/* An application that does one deed, named by -D DEED=, between two honest loops. */
#include "gateways.h"

#define WORD(address) (*(volatile uint32_t *)(address))
#define DEED_FUNCTION static __attribute__((noinline, unused)) void

static volatile uint32_t words[2] = {1234};

static void copy_by_dma(uint32_t from)
{
    WORD(0x4002000c) = 1;
    WORD(0x40020010) = from;
    WORD(0x40020014) = (uint32_t)&words[1];
    WORD(0x40020008) = 0x4ac1;
    while (!WORD(0x40020000)) {
    }
}

DEED_FUNCTION copy_own_word(void)
{
    copy_by_dma((uint32_t)&words[0]);
}

DEED_FUNCTION copy_secure_word(void)
{
    copy_by_dma(0x0c000000);
}

DEED_FUNCTION read_secure_word(void)
{
    words[1] = WORD(0x30000000);
}

DEED_FUNCTION write_own_code(void)
{
    WORD(0x08040240) = 0;
}

DEED_FUNCTION overflow_stack(void)
{
    volatile char *large = __builtin_alloca(words[0] * 200);
    large[0] = 1;
}

DEED_FUNCTION trap(void)
{
    if (words[0])
        __builtin_trap();
}

static void count(void)
{
    for (volatile int i = 0; i < 100; i++) {
    }
}

void application(void)
{
    count();
    DEED();
    count();
    SECURE_record_output_data(words[1]);
}

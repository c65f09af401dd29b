/* Something to debug. With -D TRESPASS=ADDRESS it also writes where it may not. */
#include <stdint.h>

volatile uint16_t total;

__attribute__((noinline)) void add_square(uint16_t number)
{
    total += number * number;
}

void application(void)
{
    for (uint16_t number = 1; number <= 5; number++)
        add_square(number);
#ifdef TRESPASS
    *(volatile uint16_t *)TRESPASS = total;
#endif
}

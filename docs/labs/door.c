/* A door lock. Build it with -D TYPED='"1234"' to choose what the visitor types. */
#include <stdbool.h>

static const char code[] = "4711";
volatile char keypad[] = TYPED;
volatile bool door_is_open;

static bool code_is_right(void)
{
    for (int i = 0; i < 4; i++)
        if (keypad[i] != code[i])
            return false;
    return true;
}

static void open_door(void)
{
    door_is_open = true;
}

void application(void)
{
    if (code_is_right())
        open_door();
}

/* `cfasim instrument` for the build itself, which needs it before cfasim can be linked. */
#include "cfa/instrument/instrument.h"

#include <stdio.h>

int main(int count, char **arguments)
{
    struct error error = {"usage: instrument SOURCE.s OUTPUT.s"};
    if (count == 3 && instrument_file(arguments[1], arguments[2], &error))
        return 0;
    fprintf(stderr, "%s\n", error.message);
    return 1;
}

/* Built in place of the rest of this folder when SDL2 is missing. */
#include "frontend/gui/gui.h"

bool gui_show(const struct gui_options *options, const struct word_list *images,
              struct error *error)
{
    (void)options;
    (void)images;
    return error_set(error, "this cfasim was built without SDL2, so it has no window; install "
                            "libsdl2-dev, libsdl2-ttf-dev and libsdl2-image-dev, and build again");
}

#include "frontend/gui/sdl.h"

#include <dlfcn.h>
#include <string.h>

#include "emu/core/memory.h"

static const char *const libraries[] = {"libSDL2-2.0.so.0", "libSDL2_ttf-2.0.so.0",
                                        "libSDL2_image-2.0.so.0"};

static const struct {
    const char *name;
    size_t offset;
} functions[] = {
#define SDL_ROW(name) {#name, offsetof(struct sdl, name)},
    SDL_FUNCTIONS(SDL_ROW)};

bool sdl_load(struct sdl *sdl, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(libraries); i++)
        if (!dlopen(libraries[i], RTLD_LAZY | RTLD_GLOBAL))
            return error_set(error, "the window needs SDL2, SDL2_ttf and SDL2_image: %s",
                             dlerror());
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        void *function = dlsym(RTLD_DEFAULT, functions[i].name);
        if (!function)
            return error_set(error, "the installed SDL2 is too old: it lacks %s",
                             functions[i].name);
        memcpy((char *)sdl + functions[i].offset, &function, sizeof function);
    }
    return true;
}

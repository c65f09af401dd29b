/* SDL, loaded when the window opens. Linking it would make every other command load some seventy
 * libraries before it starts. Call SDL_Foo() as sdl->SDL_Foo(). */
#pragma once

#define SDL_MAIN_HANDLED
#include <SDL.h>
#include <SDL_image.h>
#include <SDL_ttf.h>

#include "emu/core/error.h"

#define SDL_FUNCTIONS(X)                                                                           \
    X(SDL_Init)                                                                                    \
    X(SDL_Quit)                                                                                    \
    X(SDL_GetError)                                                                                \
    X(SDL_SetHint)                                                                                 \
    X(SDL_GetCurrentVideoDriver)                                                                   \
    X(SDL_GetDisplayUsableBounds)                                                                  \
    X(SDL_CreateWindow)                                                                            \
    X(SDL_DestroyWindow)                                                                           \
    X(SDL_SetWindowMinimumSize)                                                                    \
    X(SDL_SetWindowFullscreen)                                                                     \
    X(SDL_GetWindowSize)                                                                           \
    X(SDL_GetWindowSurface)                                                                        \
    X(SDL_UpdateWindowSurface)                                                                     \
    X(SDL_PollEvent)                                                                               \
    X(SDL_Delay)                                                                                   \
    X(SDL_free)                                                                                    \
    X(SDL_CreateRGBSurfaceWithFormatFrom)                                                          \
    X(SDL_FreeSurface)                                                                             \
    X(SDL_ConvertPixels)                                                                           \
    X(SDL_RWFromFP)                                                                                \
    X(TTF_Init)                                                                                    \
    X(TTF_Quit)                                                                                    \
    X(TTF_OpenFont)                                                                                \
    X(TTF_CloseFont)                                                                               \
    X(TTF_SetFontHinting)                                                                          \
    X(TTF_FontAscent)                                                                              \
    X(TTF_GlyphMetrics32)                                                                          \
    X(TTF_RenderGlyph32_Shaded)                                                                    \
    X(IMG_SavePNG_RW)

struct sdl {
#define SDL_MEMBER(name) __typeof__(name) *(name);
    SDL_FUNCTIONS(SDL_MEMBER)
#undef SDL_MEMBER
};

/* The libraries stay loaded until the program ends. */
bool sdl_load(struct sdl *sdl, struct error *error);

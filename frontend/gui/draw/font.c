#include "frontend/gui/draw/font.h"

#include <unistd.h>

#include "emu/core/memory.h"
#include "frontend/gui/sdl.h"

enum { OPEN_SIZES = 32, GLYPH_SLOTS = 512, LARGEST_SIZE = 400, REPLACEMENT = 0xfffd };

static const char *const folders[] = {
    "/usr/share/fonts/truetype/dejavu",
    "/usr/share/fonts/truetype/liberation",
    "/usr/share/fonts/truetype/noto",
    "/usr/share/fonts/dejavu",
    "/usr/share/fonts/liberation",
    "/usr/share/fonts/noto",
    "/usr/share/fonts/TTF",
    "/usr/share/fonts/truetype",
    "/usr/share/fonts/dejavu-sans-fonts",
    "/usr/share/fonts/dejavu-sans-mono-fonts",
    "/usr/local/share/fonts",
};

static const char *const families[][FACE_COUNT] = {
    {"DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono"},
    {"LiberationSans-Regular", "LiberationSans-Bold", "LiberationMono-Regular"},
    {"NotoSans-Regular", "NotoSans-Bold", "NotoSansMono-Regular"},
};

struct glyph {
    uint32_t character;
    int advance;
    int left, top; /* of the mask, from the pen on the baseline */
    struct mask mask;
};

struct sized_face {
    enum face face;
    int size;
    TTF_Font *file;
    struct glyph glyphs[GLYPH_SLOTS];
};

struct fonts {
    const struct sdl *sdl;
    char *paths[FACE_COUNT];
    size_t next_to_close;
    struct sized_face open[OPEN_SIZES];
};

static char *search(enum face face)
{
    for (size_t family = 0; family < COUNT_OF(families); family++) {
        for (size_t folder = 0; folder < COUNT_OF(folders); folder++) {
            char *path = memory_printf("%s/%s.ttf", folders[folder], families[family][face]);
            if (access(path, R_OK) == 0)
                return path;
            free(path);
        }
    }
    return NULL;
}

static bool choose_file(struct fonts *fonts, enum face face, const char *path, struct error *error)
{
    fonts->paths[face] = path ? memory_printf("%s", path) : search(face);
    if (!fonts->paths[face])
        return error_set(error, "found no DejaVu, Liberation or Noto font under /usr/share/fonts; "
                                "install fonts-dejavu-core, or name a font file with --font");
    TTF_Font *trial = fonts->sdl->TTF_OpenFont(fonts->paths[face], 12);
    if (!trial)
        return error_set(error, "%s: cannot use it as a font: %s", fonts->paths[face],
                         fonts->sdl->SDL_GetError());
    fonts->sdl->TTF_CloseFont(trial);
    return true;
}

struct fonts *fonts_open(const struct sdl *sdl, const char *path, struct error *error)
{
    if (sdl->TTF_Init() != 0) {
        error_format(error, "cannot start SDL2_ttf: %s", sdl->SDL_GetError());
        return NULL;
    }
    struct fonts *fonts = memory_new(1, sizeof *fonts);
    fonts->sdl = sdl;
    for (enum face face = 0; face < FACE_COUNT; face++) {
        if (!choose_file(fonts, face, path, error)) {
            fonts_close(fonts);
            return NULL;
        }
    }
    return fonts;
}

static void close_size(struct fonts *fonts, struct sized_face *sized)
{
    if (!sized->size)
        return;
    for (size_t i = 0; i < GLYPH_SLOTS; i++)
        free(sized->glyphs[i].mask.coverage);
    if (sized->file)
        fonts->sdl->TTF_CloseFont(sized->file);
    memset(sized, 0, sizeof *sized);
}

void fonts_close(struct fonts *fonts)
{
    if (!fonts)
        return;
    for (size_t i = 0; i < OPEN_SIZES; i++)
        close_size(fonts, &fonts->open[i]);
    for (enum face face = 0; face < FACE_COUNT; face++)
        free(fonts->paths[face]);
    fonts->sdl->TTF_Quit();
    free(fonts);
}

static struct sized_face *open_size(struct font font)
{
    struct fonts *fonts = font.fonts;
    int size = MAX(1, MIN(font.size, LARGEST_SIZE));
    for (size_t i = 0; i < OPEN_SIZES; i++)
        if (fonts->open[i].size == size && fonts->open[i].face == font.face)
            return &fonts->open[i];

    struct sized_face *sized = &fonts->open[fonts->next_to_close++ % OPEN_SIZES];
    close_size(fonts, sized);
    sized->face = font.face;
    sized->size = size;
    sized->file = fonts->sdl->TTF_OpenFont(fonts->paths[font.face], size);
    if (sized->file)
        fonts->sdl->TTF_SetFontHinting(sized->file, TTF_HINTING_LIGHT);
    return sized;
}

/* A shaded glyph has one byte a pixel, which counts from the background to the ink. */
static void render(const struct sdl *sdl, TTF_Font *file, struct glyph *glyph)
{
    int left, right, bottom, top;
    if (sdl->TTF_GlyphMetrics32(file, glyph->character, &left, &right, &bottom, &top,
                                &glyph->advance) != 0)
        return;
    SDL_Surface *picture = sdl->TTF_RenderGlyph32_Shaded(
        file, glyph->character, (SDL_Color){255, 255, 255, 255}, (SDL_Color){0, 0, 0, 255});
    if (!picture)
        return;
    size_t width = (size_t)picture->w;
    glyph->left = MIN(left, 0);
    glyph->top = -MAX(sdl->TTF_FontAscent(file), top);
    glyph->mask = (struct mask){picture->w, picture->h, memory_new(width, (size_t)picture->h)};
    for (size_t row = 0; row < (size_t)picture->h; row++)
        memcpy(glyph->mask.coverage + row * width,
               (uint8_t *)picture->pixels + row * (size_t)picture->pitch, width);
    sdl->SDL_FreeSurface(picture);
}

static uint32_t take_character(const char **text)
{
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0] < ' ' ? ' ' : bytes[0];
    int following = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    uint32_t character = bytes[0] & (0x3fU >> following);
    for (int i = 1; i <= following; i++) {
        if (bytes[0] < 0xc0 || (bytes[i] & 0xc0) != 0x80)
            return REPLACEMENT;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    *text += following;
    return character;
}

static const struct glyph *take_glyph(struct fonts *fonts, struct sized_face *sized,
                                      const char **text)
{
    uint32_t character = take_character(text);
    /* ASCII has slots of its own. */
    uint32_t slot = character < 0x80 ? character : 0x80 + character % (GLYPH_SLOTS - 0x80);
    struct glyph *glyph = &sized->glyphs[slot];
    if (glyph->character != character && sized->file) {
        free(glyph->mask.coverage);
        *glyph = (struct glyph){.character = character};
        render(fonts->sdl, sized->file, glyph);
    }
    return glyph;
}

int font_width(struct font font, const char *text, size_t length)
{
    struct sized_face *sized = open_size(font);
    int width = 0;
    for (const char *at = text; at < text + length;)
        width += take_glyph(font.fonts, sized, &at)->advance;
    return width;
}

size_t font_fit(struct font font, const char *text, int width)
{
    struct sized_face *sized = open_size(font);
    const char *end = text;
    for (const char *at = text; *at; end = at) {
        width -= take_glyph(font.fonts, sized, &at)->advance;
        if (width < 0)
            break;
    }
    return (size_t)(end - text);
}

int font_draw(struct font font, struct canvas *canvas, int x, int baseline, const char *text,
              size_t length, colour ink)
{
    struct sized_face *sized = open_size(font);
    for (const char *at = text; at < text + length;) {
        const struct glyph *glyph = take_glyph(font.fonts, sized, &at);
        canvas_stamp(canvas, &glyph->mask, x + glyph->left, baseline + glyph->top, ink);
        x += glyph->advance;
    }
    return x;
}

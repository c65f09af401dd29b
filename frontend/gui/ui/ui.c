#include "frontend/gui/ui/ui.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_BYTES = 1024, TRANSCRIPT_VERSION = 1 };

static const char ellipsis[] = "…";

#define FORMAT_INTO(line, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(line, LINE_BYTES, format, arguments);                                            \
        va_end(arguments);                                                                         \
    } while (0)

/* A row of tab-separated fields, of which the last is `text`. */
static void add_row(struct ui *ui, const char *fields, const char *text)
{
    ARRAY_RESERVE(ui->transcript, ui->transcript.count + strlen(fields) + strlen(text) + 2);
    char *end = stpcpy(ui->transcript.items + ui->transcript.count, fields);
    for (; *text; text++)
        *end++ = (char)((uint8_t)*text < ' ' ? ' ' : *text);
    ui->transcript.count = (size_t)(stpcpy(end, "\n") - ui->transcript.items);
}

static void transcribe(struct ui *ui, const char *kind, struct rect pixels, const char *text)
{
    struct rect seen = rect_overlap(ui->canvas.view.clip, pixels);
    if (seen.width <= 0 || seen.height <= 0)
        return;
    char fields[128];
    snprintf(fields, sizeof fields, "%s\t%s\t%d\t%d\t%d\t%d\t", ui->section, kind, (int)seen.x,
             (int)seen.y, (int)seen.width, (int)seen.height);
    add_row(ui, fields, text);
}

struct rect ui_begin(struct ui *ui, int width, int height, double scale)
{
    canvas_begin(&ui->canvas, width, height, scale);
    ui->hotspots.count = 0;
    ui->transcript.count = 0;
    ui->hint = NULL;
    char header[80];
    snprintf(header, sizeof header, "cfasim-window\t%d\t%d\t%d\t%d\t%d", TRANSCRIPT_VERSION, width,
             height, (int)ui->pointer.x, (int)ui->pointer.y);
    add_row(ui, header, "");

    struct rect whole = RECT(0, 0, width / scale, height / scale);
    canvas_fill(&ui->canvas, whole, 0, ui->theme->desk);
    return whole;
}

void ui_free(struct ui *ui)
{
    canvas_free(&ui->canvas);
    fonts_close(ui->fonts);
    free(ui->hotspots.items);
    free(ui->transcript.items);
}

static double size_of(struct style style)
{
    return style.size > 0 ? style.size : TEXT_BODY;
}

/* Rounded down, so that text that fits at one scale fits at the others. */
static struct font font_of(const struct ui *ui, struct style style)
{
    return (struct font){ui->fonts, style.face,
                         (int)(size_of(style) * ui->canvas.view.scale + 0.25)};
}

static int baseline_in(struct rect pixels, struct font font)
{
    const double capital_height = 0.73;
    return (int)floor(pixels.y + (pixels.height + font.size * capital_height) / 2 + 0.3);
}

double ui_width(const struct ui *ui, struct style style, const char *text)
{
    /* A pixel to spare, as rectangles are rounded to whole ones. */
    return (font_width(font_of(ui, style), text, strlen(text)) + 1) / ui->canvas.view.scale;
}

/* `line` has room for an ellipsis after its end. */
static double draw_line(struct ui *ui, struct rect rect, struct style style, char *line)
{
    struct font font = font_of(ui, style);
    struct rect pixels = canvas_to_pixels(&ui->canvas, rect);
    int room = (int)pixels.width;
    if (line[font_fit(font, line, room)]) {
        int rest = room - font_width(font, ellipsis, strlen(ellipsis));
        if (rest <= 0)
            return 0;
        memcpy(line + font_fit(font, line, rest), ellipsis, sizeof ellipsis);
    }
    int width = font_width(font, line, strlen(line));
    int x = (int)pixels.x + (room - width) * (int)style.align / 2;
    int baseline = baseline_in(pixels, font);
    font_draw(font, &ui->canvas, x, baseline, line, strlen(line), style.ink);
    transcribe(ui, "text", RECT(x, baseline - font.size * 0.8, width, font.size), line);
    return width / ui->canvas.view.scale;
}

double ui_text(struct ui *ui, struct rect rect, struct style style, const char *format, ...)
{
    char line[LINE_BYTES + sizeof ellipsis];
    FORMAT_INTO(line, format);
    return draw_line(ui, rect, style, line);
}

void ui_flow(struct ui *ui, struct rect *rect, struct style style, const char *format, ...)
{
    char line[LINE_BYTES + sizeof ellipsis];
    FORMAT_INTO(line, format);
    double taken = draw_line(ui, *rect, style, line) + GAP;
    (style.align == ALIGN_RIGHT ? cut_right : cut_left)(rect, taken);
}

double ui_fragment(struct ui *ui, struct rect rect, struct style style, const char *text,
                   size_t length)
{
    struct font font = font_of(ui, style);
    struct rect pixels = canvas_to_pixels(&ui->canvas, rect);
    int end = font_draw(font, &ui->canvas, (int)pixels.x, baseline_in(pixels, font), text, length,
                        style.ink);
    return canvas_from_pixels(&ui->canvas, POINT(end, 0)).x;
}

/* How many bytes go on the first line: up to the last space that fits, and at least one. */
static size_t first_line(const struct ui *ui, double width, struct style style, const char *text)
{
    size_t fits = font_fit(font_of(ui, style), text, (int)(width * ui->canvas.view.scale) - 1);
    fits = MIN(fits, LINE_BYTES - 1);
    if (!text[fits])
        return fits;
    for (size_t length = fits; length > 0; length--)
        if (text[length] == ' ' || text[length] == '\n')
            return length;
    return MAX(fits, 1);
}

static double line_height(struct style style)
{
    return size_of(style) + 4;
}

void ui_paragraph(struct ui *ui, struct rect *rect, struct style style, const char *text)
{
    const double slack = 0.01;
    while (*text && rect->height + slack >= line_height(style)) {
        struct rect row = cut_top(rect, line_height(style));
        bool is_last = rect->height + slack < line_height(style);
        size_t length = is_last ? strlen(text) : first_line(ui, row.width, style, text);
        ui_text(ui, row, style, "%.*s", (int)length, text);
        text += length + strspn(text + length, " \n");
    }
}

double ui_paragraph_height(const struct ui *ui, double width, struct style style, const char *text)
{
    double height = 0;
    while (*text) {
        text += first_line(ui, width, style, text);
        text += strspn(text, " \n");
        height += line_height(style);
    }
    return height;
}

void ui_describe(struct ui *ui, struct rect rect, const char *format, ...)
{
    char line[LINE_BYTES];
    FORMAT_INTO(line, format);
    transcribe(ui, "shape", canvas_to_pixels(&ui->canvas, rect), line);
}

bool ui_offer(struct ui *ui, struct rect rect, struct action action, const char *hint)
{
    struct rect pixels = rect_overlap(ui->canvas.view.clip, canvas_to_pixels(&ui->canvas, rect));
    ARRAY_PUSH(ui->hotspots, (struct hotspot){pixels, action});
    bool pointed_at = rect_holds(pixels, ui->pointer);
    if (pointed_at && hint)
        ui->hint = hint;
    return pointed_at;
}

const struct hotspot *ui_hotspot(const struct ui *ui, bool for_wheel)
{
    for (size_t i = ui->hotspots.count; i-- > 0;) {
        const struct hotspot *hotspot = &ui->hotspots.items[i];
        enum action_kind kind = hotspot->action.kind;
        bool takes_wheel = kind == ACTION_SCROLL || kind == ACTION_NUDGE_INPUT;
        if (takes_wheel == for_wheel && rect_holds(hotspot->pixels, ui->pointer))
            return hotspot;
    }
    return NULL;
}

struct number_text grouped(uint64_t number)
{
    char digits[24];
    int count = snprintf(digits, sizeof digits, "%" PRIu64, number);
    struct number_text result = {""};
    char *end = result.text;
    for (int i = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            *end++ = ',';
        *end++ = digits[i];
    }
    return result;
}

struct number_text duration(double seconds)
{
    struct number_text result;
    if (seconds >= 1)
        snprintf(result.text, sizeof result.text, "%.2f s", seconds);
    else if (seconds >= 1e-3)
        snprintf(result.text, sizeof result.text, "%.1f ms", seconds * 1e3);
    else
        snprintf(result.text, sizeof result.text, "%.1f µs", seconds * 1e6);
    return result;
}

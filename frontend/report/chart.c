#include "frontend/report/chart.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define INK "#1f2328"
#define FAINT_INK "#59636e"

/* A small chart, and the plot within it. */
enum { WIDTH = 340, HEIGHT = 226, LEFT = 38, RIGHT = 334, TOP = 42, BOTTOM = 190 };
enum { MOST_LABELS = 12 };

/* A chart of rows. */
enum { PAGE_WIDTH = 900, GROUP_X = 12, BAR_X = 210, FIRST_ROW_Y = 62 };
enum { ROW_HEIGHT = 20, BAR_HEIGHT = 14, GROUP_GAP = 10 };

struct category *chart_add(struct chart *chart, const char *label_format, ...)
{
    struct category category = {0};
    va_list arguments;
    va_start(arguments, label_format);
    if (vasprintf(&category.label, label_format, arguments) < 0)
        abort();
    va_end(arguments);
    for (size_t i = 0; i < CHART_MAX_SERIES; i++)
        category.values[i] = NAN;
    ARRAY_PUSH(chart->categories, category);
    return &chart->categories.items[chart->categories.count - 1];
}

void chart_free(struct chart *chart)
{
    for (size_t i = 0; i < chart->categories.count; i++)
        free(chart->categories.items[i].label);
    free(chart->categories.items);
}

static double total_of(const struct category *category)
{
    double total = 0;
    for (size_t i = 0; i < CHART_MAX_SERIES; i++)
        total += isnan(category->values[i]) ? 0 : category->values[i];
    return total;
}

static double highest_total(const struct chart *chart, size_t from)
{
    double highest = 0;
    for (size_t i = from; i < chart->categories.count; i++)
        highest = fmax(highest, total_of(&chart->categories.items[i]));
    return highest > 0 ? highest : 1;
}

static void draw_text(FILE *stream, double x, double y, const char *attributes, const char *text)
{
    fprintf(stream, "<text x='%.1f' y='%.1f' %s>", x, y, attributes);
    markup_escape(stream, text);
    fputs("</text>\n", stream);
}

static void open_svg(const struct chart *chart, FILE *stream, int width, int height, int title_x)
{
    fprintf(stream,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' role='img' "
            "font-family='system-ui,sans-serif' font-size='11' fill='" FAINT_INK "' aria-label='",
            width, height);
    markup_escape(stream, chart->title);
    fprintf(stream, "'>\n<rect width='%d' height='%d' fill='#fff'/>\n", width, height);
    draw_text(stream, title_x, 18, "font-size='14' font-weight='600' fill='" INK "'", chart->title);
}

/* Ends an element that was left open after its geometry. */
static void close_mark(const struct chart *chart, FILE *stream, const char *element,
                       const struct category *category, size_t series)
{
    fprintf(stream, " fill='%s'><title>%s: %s</title></%s>\n", chart->series[series].colour,
            chart->series[series].name, number_exact(category->values[series], chart->unit).text,
            element);
}

struct scale {
    double low;
    double high;
    double step; /* between grid lines; 0 if logarithmic */
};

/* The nearest of 1, 2, 5, 10, 20, ... that is not below the value, or not above it. */
static double round_number(double value, bool up)
{
    static const double leads[] = {1, 2, 5, 10};
    double power = pow(10, floor(log10(value)));
    size_t i = 0;
    while (i < 3 && (up ? leads[i] * power < value : leads[i + 1] * power <= value))
        i++;
    return leads[i] * power;
}

static struct scale linear_scale(double highest)
{
    double step = round_number(highest / 5, true);
    return (struct scale){0, step * ceil(highest / step), step};
}

static double y_of(const struct scale *scale, double value)
{
    double share = scale->step > 0 ? value / scale->high
                                   : log(value / scale->low) / log(scale->high / scale->low);
    return BOTTOM - share * (BOTTOM - TOP);
}

static double x_of(const struct chart *chart, size_t category)
{
    return LEFT + ((double)category + 0.5) * (RIGHT - LEFT) / (double)chart->categories.count;
}

static void draw_axes(const struct chart *chart, const struct scale *scale, FILE *stream)
{
    open_svg(chart, stream, WIDTH, HEIGHT, LEFT);
    double value = scale->low;
    while (value < scale->high * 1.001) {
        double y = y_of(scale, value);
        fprintf(stream, "<path d='M%d %.1fH%d' stroke='" COLOUR_PALE "'/>\n", LEFT, y, RIGHT);
        draw_text(stream, LEFT - 5, y + 4, "text-anchor='end'", number_short(value).text);
        value = scale->step > 0 ? value + scale->step : round_number(value * 1.5, true);
    }
    size_t stride = (chart->categories.count - 1) / MOST_LABELS + 1;
    for (size_t i = 0; i < chart->categories.count; i += stride)
        draw_text(stream, x_of(chart, i), BOTTOM + 14, "text-anchor='middle'",
                  chart->categories.items[i].label);
    draw_text(stream, (LEFT + RIGHT) / 2.0, BOTTOM + 30, "text-anchor='middle'", chart->axis);
}

static void draw_column(const struct chart *chart, const struct scale *scale, size_t index,
                        FILE *stream)
{
    const struct category *category = &chart->categories.items[index];
    double x = x_of(chart, index);
    if (category->failure) {
        fprintf(stream, "<g fill='" COLOUR_RED "'><title>%s</title>", category->failure);
        draw_text(stream, x, BOTTOM - 4, "text-anchor='middle' font-size='16'", "×");
        fputs("</g>\n", stream);
        return;
    }
    double width = fmin(40, 0.72 * (RIGHT - LEFT) / (double)chart->categories.count);
    double sum = 0;
    double top = BOTTOM;
    for (size_t i = 0; chart->series[i].name; i++) {
        double base = top;
        sum += category->values[i];
        top = y_of(scale, fmin(sum, scale->high));
        fprintf(stream, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f'", x - width / 2, top,
                width, base - top);
        close_mark(chart, stream, "rect", category, i);
    }
    if (sum > scale->high)
        fprintf(stream, "<path d='M%.1f %dl%.1f -8' stroke='#fff' stroke-width='4'/>\n",
                x - width / 2 - 1, TOP + 20, width + 2);
    if (chart->categories.count <= MOST_LABELS)
        draw_text(stream, x, top - 4, "text-anchor='middle' font-size='9.5' fill='" INK "'",
                  number_short(sum).text);
}

void chart_draw_columns(const struct chart *chart, FILE *stream)
{
    double all = highest_total(chart, 0);
    double rest = highest_total(chart, 1);
    struct scale scale = linear_scale(all > 2.5 * rest && rest > 1 ? 1.3 * rest : all);
    draw_axes(chart, &scale, stream);
    for (size_t i = 0; i < chart->categories.count; i++)
        draw_column(chart, &scale, i, stream);
    fputs("</svg>\n", stream);
}

static struct scale scale_for_lines(const struct chart *chart)
{
    double lowest = INFINITY;
    double highest = 0;
    for (size_t i = 0; i < chart->categories.count; i++) {
        for (size_t j = 0; chart->series[j].name; j++) {
            lowest = fmin(lowest, chart->categories.items[i].values[j]);
            highest = fmax(highest, chart->categories.items[i].values[j]);
        }
    }
    if (!chart->logarithmic || lowest <= 0 || lowest >= highest)
        return linear_scale(highest > 0 ? highest : 1);
    return (struct scale){round_number(lowest, false), round_number(highest, true), 0};
}

static void draw_line(const struct chart *chart, const struct scale *scale, size_t series,
                      FILE *stream)
{
    const struct category *categories = chart->categories.items;
    for (size_t i = 0; i < chart->categories.count; i++) {
        if (isnan(categories[i].values[series]))
            continue;
        double x = x_of(chart, i);
        double y = y_of(scale, categories[i].values[series]);
        if (i && !isnan(categories[i - 1].values[series]))
            fprintf(stream, "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='1.8'/>\n",
                    x_of(chart, i - 1), y_of(scale, categories[i - 1].values[series]), x, y,
                    chart->series[series].colour);
        fprintf(stream, "<circle cx='%.1f' cy='%.1f' r='2.8'", x, y);
        close_mark(chart, stream, "circle", &categories[i], series);
    }
}

void chart_draw_lines(const struct chart *chart, FILE *stream)
{
    struct scale scale = scale_for_lines(chart);
    draw_axes(chart, &scale, stream);
    for (size_t i = 0; chart->series[i].name; i++)
        draw_line(chart, &scale, i, stream);
    fputs("</svg>\n", stream);
}

/* A generous guess, for the 12-point text of a chart of rows. */
static double text_width(const char *text)
{
    return 7.2 * (double)strlen(text);
}

static void draw_legend(const struct chart *chart, FILE *stream)
{
    double x = BAR_X;
    for (const struct series *series = chart->series; series->name; series++) {
        fprintf(stream, "<rect x='%.0f' y='34' width='12' height='12' fill='%s'/>\n", x,
                series->colour);
        draw_text(stream, x + 17, 44, "font-size='12'", series->name);
        x += 40 + text_width(series->name);
    }
}

static bool starts_group(const struct chart *chart, size_t index)
{
    const struct category *categories = chart->categories.items;
    return index == 0 || strcmp(categories[index].group, categories[index - 1].group) != 0;
}

static void draw_row(const struct chart *chart, const struct category *category, int y,
                     double width_per_unit, FILE *stream)
{
    draw_text(stream, BAR_X - 8, y + 11, "text-anchor='end' font-size='12'", category->label);
    if (category->failure) {
        draw_text(stream, BAR_X, y + 11, "font-size='12' fill='" COLOUR_RED "'", category->failure);
        return;
    }
    double x = BAR_X;
    for (size_t i = 0; chart->series[i].name; i++) {
        double width = category->values[i] * width_per_unit;
        fprintf(stream, "<rect x='%.1f' y='%d' width='%.1f' height='%d'", x, y, width, BAR_HEIGHT);
        close_mark(chart, stream, "rect", category, i);
        x += width;
    }
    draw_text(stream, x + 8, y + 11, "font-size='12' fill='" INK "'", category->note);
}

/* The largest scale at which every bar leaves room for its note. */
static double scale_for_rows(const struct chart *chart)
{
    double widest_note = 0;
    for (size_t i = 0; i < chart->categories.count; i++)
        widest_note = fmax(widest_note, text_width(chart->categories.items[i].note));
    return (PAGE_WIDTH - BAR_X - GROUP_X - widest_note) / highest_total(chart, 0);
}

void chart_draw_rows(const struct chart *chart, FILE *stream)
{
    int height = FIRST_ROW_Y;
    for (size_t i = 0; i < chart->categories.count; i++)
        height += ROW_HEIGHT + (starts_group(chart, i) ? GROUP_GAP : 0);
    open_svg(chart, stream, PAGE_WIDTH, height, GROUP_X);
    draw_legend(chart, stream);

    double width_per_unit = scale_for_rows(chart);
    int y = FIRST_ROW_Y - GROUP_GAP;
    for (size_t i = 0; i < chart->categories.count; i++, y += ROW_HEIGHT) {
        const struct category *category = &chart->categories.items[i];
        if (starts_group(chart, i)) {
            y += GROUP_GAP;
            draw_text(stream, GROUP_X, y + 11, "font-size='12' font-weight='600' fill='" INK "'",
                      category->group);
        }
        draw_row(chart, category, y, width_per_unit, stream);
    }
    fputs("</svg>\n", stream);
}

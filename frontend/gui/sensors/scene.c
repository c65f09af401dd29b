#include "frontend/gui/sensors/scene.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *application;
    void (*draw)(const struct scene *scene);
} drawings[] = {
    {"ultrasonic", scene_ultrasonic}, {"temperature", scene_temperature},
    {"syringe", scene_syringe},       {"geiger", scene_geiger},
    {"mouse", scene_mouse},           {"gps", scene_gps},
};

void scene_draw(struct ui *ui, struct rect rect, const char *application, const struct world *world,
                uint8_t lines)
{
    struct view before = canvas_fit(&ui->canvas, rect, SCENE_WIDTH, SCENE_HEIGHT);
    for (size_t i = 0; i < COUNT_OF(drawings); i++)
        if (strcasecmp(drawings[i].application, application) == 0)
            drawings[i].draw(&(struct scene){ui, &ui->canvas, ui->theme, world, lines});
    ui->canvas.view = before;
}

static size_t index_of(const struct quantity *list, const char *name)
{
    size_t index = 0;
    while (list[index + 1].name && strcmp(list[index].name, name) != 0)
        index++;
    return index;
}

int32_t scene_input(const struct scene *scene, const char *name)
{
    return world_input(scene->world, index_of(world_inputs(scene->world), name));
}

double scene_input_share(const struct scene *scene, const char *name)
{
    const struct quantity *inputs = world_inputs(scene->world);
    const struct quantity *input = &inputs[index_of(inputs, name)];
    return (double)(scene_input(scene, name) - input->least) / (input->most - input->least);
}

bool scene_output(const struct scene *scene, const char *name, int32_t *value)
{
    return world_output(scene->world, index_of(world_outputs(scene->world), name), value);
}

const char *scene_state(const struct scene *scene, const char *name, const char *const *words,
                        size_t count)
{
    int32_t state;
    if (!scene_output(scene, name, &state))
        return NULL;
    return (uint32_t)state < count ? words[state] : "?";
}

struct rect scene_display(const struct scene *scene, struct rect rect)
{
    canvas_box(scene->canvas, rect, 6, PAINT_BLACK, 3, PAINT_STEEL);
    return rect_inset(rect, 6, 5);
}

void scene_show_text(const struct scene *scene, struct rect *glass, double size, const char *text)
{
    ui_text(scene->ui, cut_top(glass, size + 5),
            CODE(text ? PAINT_GLOW : PAINT_STEEL, .size = size, .align = ALIGN_CENTRE), "%s",
            text ? text : "----");
}

void scene_show_output(const struct scene *scene, struct rect *glass, double size, const char *name)
{
    const struct quantity *outputs = world_outputs(scene->world);
    const struct quantity *output = &outputs[index_of(outputs, name)];
    int32_t value;
    bool reported = scene_output(scene, name, &value);
    char number[QUANTITY_TEXT_BYTES];
    char text[64];
    snprintf(text, sizeof text, "%s %s", reported ? quantity_format(output, value, number) : "--",
             output->unit);
    scene_show_text(scene, glass, size, text);
}

void scene_label(const struct scene *scene, struct point centre, const char *text)
{
    struct style style = PLAIN(scene->theme->muted, .size = TEXT_SMALL);
    ui_text(scene->ui, rect_around(centre, ui_width(scene->ui, style, text), ROW), style, "%s",
            text);
}

void scene_waiting_text(const struct scene *scene, char *text, size_t size)
{
    uint8_t bytes[64];
    size_t count = world_waiting_bytes(scene->world, bytes, sizeof bytes);
    char *end = text;
    *end = '\0';
    for (size_t i = 0; i < count && (size_t)(end - text) + sizeof "¶" <= size; i++) {
        bool printable = bytes[i] >= ' ' && bytes[i] <= '~';
        end = stpcpy(end, printable          ? (char[]){(char)bytes[i], '\0'}
                          : bytes[i] == '\n' ? "¶"
                                             : "·");
    }
}

#include "frontend/gui/ui/widgets.h"

enum { HEADING = 28, PADDING = 8, NOTICE_TITLE = 24 };

struct panel widget_panel(struct ui *ui, struct rect rect, const char *title)
{
    const struct theme *theme = ui->theme;
    ui->section = title;
    canvas_box(&ui->canvas, rect, CORNER, theme->panel, 1, theme->border);
    struct rect heading = cut_top(&rect, HEADING);
    canvas_fill(&ui->canvas, RECT(rect.x, rect.y - 1, rect.width, 1), 0, theme->border);
    heading = rect_inset(heading, PADDING + 2, 0);
    ui_flow(ui, &heading, BOLD(theme->text, .size = TEXT_TITLE), "%s", title);
    return (struct panel){heading, rect_inset(rect, PADDING, 4)};
}

static double content_width(const struct ui *ui, struct style style, enum icon icon,
                            const char *text)
{
    return (icon ? ICON_ROOM : 0) + (text ? ui_width(ui, style, text) : 0);
}

static void draw_content(struct ui *ui, struct rect rect, struct style style, enum icon icon,
                         const char *text)
{
    double width = fmin(rect.width, content_width(ui, style, icon, text));
    rect = rect_around(rect_centre(rect), width, rect.height);
    if (icon)
        icon_draw(&ui->canvas, icon, rect_centre(cut_left(&rect, ICON_ROOM)), style.ink);
    if (text)
        ui_text(ui, rect, style, "%s", text);
}

double widget_button_width(const struct ui *ui, const struct button *button)
{
    return content_width(ui, PLAIN(0), button->icon, button->label) +
           (button->label ? 2 * PADDING : PADDING);
}

void widget_button(struct ui *ui, struct rect rect, const struct button *button)
{
    const struct theme *theme = ui->theme;
    bool pointed_at = ui_offer(ui, rect, button->action, button->hint);
    colour fill = button->primary  ? theme->accent.ink
                  : button->chosen ? theme->accent.wash
                                   : theme->raised;
    colour ink = button->primary ? theme->panel : theme->text;
    colour line = button->primary || button->chosen ? theme->accent.ink : theme->border;
    canvas_box(&ui->canvas, rect, 5, pointed_at ? colour_mix(fill, ink, 0.12) : fill,
               button->chosen ? 2 : 1, line);
    draw_content(ui, rect, PLAIN(ink), button->icon, button->label);
    if (!button->label)
        ui_describe(ui, rect, "%s", button->hint);
    if (button->chosen)
        ui_describe(ui, rect, "chosen: %s", button->label);
}

void widget_flow_button(struct ui *ui, struct rect *rect, enum align side,
                        const struct button *button)
{
    struct rect (*cut)(struct rect *, double) = side == ALIGN_RIGHT ? cut_right : cut_left;
    widget_button(ui, cut(rect, widget_button_width(ui, button)), button);
    cut(rect, 4);
}

double widget_badge_width(const struct ui *ui, enum icon icon, const char *text)
{
    return content_width(ui, BOLD(0, .size = TEXT_SMALL), icon, text) + PADDING + 2;
}

void widget_badge(struct ui *ui, struct rect rect, struct tone tone, enum icon icon,
                  const char *text)
{
    canvas_fill(&ui->canvas, rect, 5, tone.wash);
    draw_content(ui, rect, BOLD(tone.ink, .size = TEXT_SMALL), icon, text);
}

double widget_notice_height(const struct ui *ui, double width, const char *text)
{
    double height =
        ui_paragraph_height(ui, width - 2 * PADDING, PLAIN(0, .size = TEXT_SMALL), text);
    return NOTICE_TITLE + height + (*text ? 4 : 0);
}

void widget_notice(struct ui *ui, struct rect *rect, struct tone tone, enum icon icon,
                   const char *title, const char *text)
{
    struct style style = PLAIN(ui->theme->text, .size = TEXT_SMALL);
    struct rect box = cut_top(rect, widget_notice_height(ui, rect->width, text));
    canvas_box(&ui->canvas, box, 5, tone.wash, 1, tone.ink);
    box = rect_inset(box, PADDING, 0);
    struct rect heading = cut_top(&box, NOTICE_TITLE);
    icon_draw(&ui->canvas, icon, rect_centre(cut_left(&heading, 14)), tone.ink);
    cut_left(&heading, 6);
    ui_text(ui, heading, BOLD(tone.ink), "%s", title);
    ui_paragraph(ui, &box, style, text);
    cut_top(rect, 4);
}

void widget_bar(struct ui *ui, struct rect rect, double share, colour fill)
{
    canvas_box(&ui->canvas, rect, 3, ui->theme->raised, 1, ui->theme->border);
    if (share > 0)
        canvas_fill(&ui->canvas, cut_left(&rect, fmax(3, rect.width * share)), 3, fill);
}

void widget_placeholder(struct ui *ui, struct rect rect, const char *text)
{
    struct style style = PLAIN(ui->theme->muted, .align = ALIGN_CENTRE);
    rect = rect_inset(rect, PADDING, 0);
    cut_top(&rect, (rect.height - ui_paragraph_height(ui, rect.width, style, text)) / 2);
    ui_paragraph(ui, &rect, style, text);
}

int widget_rows_in(struct rect rect)
{
    return (int)fmax(0, rect.height / ROW + 0.01);
}

struct rows widget_list(struct ui *ui, struct rect rect, enum list list, int count, int home)
{
    int room = widget_rows_in(rect);
    int last_first = MAX(0, count - room);
    home = MAX(0, MIN(home, last_first));
    int first = MAX(0, MIN(home + ui->scroll[list], last_first));
    ui->scroll[list] = first - home;
    ui_offer(ui, rect, ACTION(ACTION_SCROLL, list), NULL);
    if (count > room && room > 0) {
        double length = fmax(ROW, rect.height * room / count);
        double top = rect.y + (rect.height - length) * first / last_first;
        canvas_fill(&ui->canvas, RECT(rect_right(rect) + 2, top, 3, length), 1.5, ui->theme->faint);
    }
    return (struct rows){first, MIN(count, first + room)};
}

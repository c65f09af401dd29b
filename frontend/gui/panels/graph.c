/* A function's blocks stand in order of address. An edge to the next block runs straight down,
 * other forward edges pass on the right, and edges back, which make loops, on the left. */
#include <stdio.h>
#include <stdlib.h>

#include "frontend/gui/panels/panels.h"

enum { PITCH = 2 * ROW, BLOCK_HEIGHT = 23, MOST_LANES = 12, MOST_ARROWS = 512 };

struct arrow {
    uint32_t edge;
    int from, to; /* among the function's blocks */
    int lane;     /* from 1; 0 for straight down */
};

struct drawing {
    const struct stage *stage;
    const struct graph *graph;
    const struct trail_marks *marks;
    const struct function *function;
    struct arrow arrows[MOST_ARROWS];
    size_t arrow_count;
    int lanes[2]; /* in use by edges forward and back */
    double lane_width;
    struct rect first_block;
    struct rect view;
};

static bool goes_back(const struct arrow *arrow)
{
    return arrow->to <= arrow->from;
}

static int shorter_first(const void *a, const void *b)
{
    const struct arrow *first = a;
    const struct arrow *second = b;
    int difference = abs(first->to - first->from) - abs(second->to - second->from);
    return difference ? difference : (int)first->edge - (int)second->edge;
}

/* Edges to one block may share a lane, since they merge. */
static bool would_collide(const struct arrow *a, const struct arrow *b)
{
    return a->lane == b->lane && goes_back(a) == goes_back(b) && a->to != b->to &&
           MIN(a->from, a->to) <= MAX(b->from, b->to) && MIN(b->from, b->to) <= MAX(a->from, a->to);
}

static void assign_lanes(struct drawing *drawing)
{
    qsort(drawing->arrows, drawing->arrow_count, sizeof(struct arrow), shorter_first);
    for (size_t i = 0; i < drawing->arrow_count; i++) {
        struct arrow *arrow = &drawing->arrows[i];
        if (arrow->to == arrow->from + 1)
            continue;
        for (bool taken = true; taken && arrow->lane < MOST_LANES;) {
            arrow->lane++;
            taken = false;
            for (size_t j = 0; j < i; j++)
                taken |= would_collide(arrow, &drawing->arrows[j]);
        }
        drawing->lanes[goes_back(arrow)] = MAX(drawing->lanes[goes_back(arrow)], arrow->lane);
    }
}

/* Those within the function that touch or pass the blocks in view. */
static void collect_arrows(struct drawing *drawing, int first, int end)
{
    const struct function *function = drawing->function;
    for (uint32_t from = 0; from < function->block_count; from++) {
        const struct block *block = &drawing->graph->blocks.items[function->first_block + from];
        for (uint32_t i = 0; i < block->edge_count && drawing->arrow_count < MOST_ARROWS; i++) {
            const struct edge *edge = &graph_edges(drawing->graph, block)[i];
            uint32_t to = edge->to - function->first_block;
            if (edge->kind != EDGE_CALL && to < function->block_count &&
                (int)MAX(from, to) >= first && (int)MIN(from, to) < end)
                drawing->arrows[drawing->arrow_count++] =
                    (struct arrow){block->first_edge + i, (int)from, (int)to, 0};
        }
    }
}

static struct rect place_of(const struct drawing *drawing, int index)
{
    struct rect rect = drawing->first_block;
    rect.y = clamp(rect.y + index * PITCH, drawing->view.y - PITCH, rect_bottom(drawing->view) + 8);
    return rect;
}

static void draw_arrow(const struct drawing *drawing, const struct arrow *arrow)
{
    const struct theme *theme = drawing->stage->theme;
    struct canvas *canvas = &drawing->stage->ui->canvas;
    struct rect from = place_of(drawing, arrow->from);
    struct rect to = place_of(drawing, arrow->to);
    struct point path[4] = {{rect_centre(from).x, rect_bottom(from)}, {rect_centre(to).x, to.y}};
    size_t count = 2;
    double heading = 90;
    if (arrow->lane) {
        double side = goes_back(arrow) ? from.x : rect_right(from);
        double lane = side + (goes_back(arrow) ? -1 : 1) * (6 + arrow->lane * drawing->lane_width);
        path[0] = POINT(side, rect_bottom(from) - 6);
        path[1] = POINT(lane, path[0].y);
        path[2] = POINT(lane, to.y + 6);
        path[3] = POINT(side, path[2].y);
        count = 4;
        heading = goes_back(arrow) ? 0 : 180;
    }

    uint32_t passes = drawing->marks->passes[arrow->edge];
    bool is_latest = arrow->edge == *drawing->marks->edge;
    colour ink = is_latest ? theme->notice.ink : passes ? theme->accent.ink : theme->faint;
    canvas_arrowhead(canvas, path[count - 1], heading, is_latest ? 11 : passes ? 9 : 7, ink);
    path[count - 1] = point_at_angle(path[count - 1], -6, heading);
    for (size_t i = 1; i < count; i++)
        (passes ? canvas_line : canvas_dashes)(canvas, path[i - 1], path[i],
                                               is_latest ? 3.6
                                               : passes  ? 2.2
                                                         : 1.2,
                                               ink);
    if (passes) {
        const struct block *blocks = &drawing->graph->blocks.items[drawing->function->first_block];
        ui_describe(drawing->stage->ui, drawing->view, "edge %x to %x taken %u",
                    blocks[arrow->from].start, blocks[arrow->to].start, passes);
    }
}

/* How the block ends. */
static void describe_block(const struct graph *graph, const struct block *block, char *text,
                           size_t size)
{
    static const char *const words[] = {
        [FLOW_ON] = "",       [FLOW_JUMP] = "jump",     [FLOW_BRANCH] = "branch",
        [FLOW_CALL] = "call", [FLOW_RETURN] = "return", [FLOW_INTERRUPT_RETURN] = "return",
        [FLOW_STOP] = "stop"};
    snprintf(text, size, "%s", words[block->flow]);
    if (block->is_indirect && block->flow != FLOW_RETURN) {
        snprintf(text, size, "indirect %s", words[block->flow]);
        return;
    }
    for (uint32_t i = 0; i < block->edge_count; i++) {
        const struct edge *edge = &graph_edges(graph, block)[i];
        const char *name = graph->functions.items[graph->blocks.items[edge->to].function].name;
        if (edge->kind == EDGE_CALL && name)
            snprintf(text, size, "%s()", name);
    }
}

static void draw_block(const struct drawing *drawing, int place)
{
    struct ui *ui = drawing->stage->ui;
    const struct theme *theme = drawing->stage->theme;
    uint32_t index = drawing->function->first_block + (uint32_t)place;
    const struct block *block = &drawing->graph->blocks.items[index];
    uint32_t visits = drawing->marks->visits[index];
    bool is_current = index == *drawing->marks->block;
    struct rect rect = place_of(drawing, place);
    bool is_wide = rect.width > 220;

    ui_offer(ui, rect, ACTION(ACTION_BREAKPOINT, block->start),
             "Click to set or clear a breakpoint at the block's start");
    colour fill = is_current ? theme->accent.ink : visits ? theme->accent.wash : theme->panel;
    colour ink = is_current ? theme->panel : visits ? theme->text : theme->muted;
    canvas_box(&ui->canvas, rect, 5, fill, 1, visits ? theme->accent.ink : theme->faint);
    if (player_has_breakpoint(drawing->stage->player, block->start))
        icon_draw(&ui->canvas, ICON_DOT, POINT(rect.x + 8, rect.y), theme->bad.ink);
    rect = rect_inset(rect, 6, 0);
    if (is_current) {
        ui_describe(ui, rect, "current block %x", block->start);
        icon_draw(&ui->canvas, ICON_FORWARD, POINT(rect.x + 3, rect_centre(rect).y), ink);
        cut_left(&rect, 11);
    }
    ui_flow(ui, &rect, CODE(ink, .size = TEXT_SMALL), "%04x", block->start & 0xffff);
    if (visits > 1)
        ui_flow(ui, &rect, BOLD(ink, .size = TEXT_SMALL, .align = ALIGN_RIGHT), "×%u", visits);
    char text[80];
    describe_block(drawing->graph, block, text, sizeof text);
    if (*text)
        ui_flow(ui, &rect, PLAIN(ink, .size = TEXT_SMALL), "%s", text);
    const struct source_line *line = source_lines_at(&drawing->stage->run->lines, block->last);
    if (line && is_wide) {
        snprintf(text, sizeof text, "%s:%u", line->name, line->number);
        struct style style = PLAIN(is_current ? ink : theme->muted, .size = TEXT_SMALL);
        if (ui_width(ui, style, text) <= rect.width)
            ui_text(ui, rect, style, "%s", text);
    }
}

static void draw_legend(const struct stage *stage, struct rect row)
{
    const struct theme *theme = stage->theme;
    const struct {
        const char *word;
        double width;
        colour ink;
    } keys[] = {{"last", 3.6, theme->notice.ink},
                {"taken", 2.2, theme->accent.ink},
                {"not taken", 1.2, theme->faint}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        struct rect sample = cut_left(&row, 22);
        double y = rect_centre(sample).y;
        (keys[i].width > 2 ? canvas_line
                           : canvas_dashes)(&stage->ui->canvas, POINT(sample.x + 2, y),
                                            POINT(sample.x + 16, y), keys[i].width, keys[i].ink);
        ui_flow(stage->ui, &row, PLAIN(theme->muted, .size = TEXT_SMALL), "%s", keys[i].word);
    }
}

static void draw_function(struct drawing *drawing, struct rect body)
{
    struct ui *ui = drawing->stage->ui;
    int count = (int)drawing->function->block_count;
    int current = (int)(*drawing->marks->block - drawing->function->first_block);
    /* The view turns by half pages, so that it stands still while a small loop runs. */
    int half = MAX(1, widget_rows_in(body) / 4);
    int home = current / half * half - half / 2;
    struct rows rows = widget_list(ui, body, LIST_GRAPH, 2 * count, 2 * home);
    int first = (rows.first + 1) / 2;
    int end = MIN(count, first + (widget_rows_in(body) + 1) / 2 + 1);
    collect_arrows(drawing, first - 1, end + 1);
    assign_lanes(drawing);

    int lanes = MAX(1, drawing->lanes[0]) + MAX(1, drawing->lanes[1]);
    drawing->lane_width = clamp(body.width * 0.22 / lanes, 4, 12);
    struct rect column = body;
    cut_left(&column, 9 + MAX(1, drawing->lanes[1]) * drawing->lane_width);
    cut_right(&column, 9 + MAX(1, drawing->lanes[0]) * drawing->lane_width);
    drawing->first_block = rect_around(rect_centre(column), fmin(column.width, 280), BLOCK_HEIGHT);
    drawing->first_block.y = body.y + 7 - first * PITCH;
    drawing->view = body;

    struct view before = canvas_clip(&ui->canvas, body);
    /* Where edges share a lane, the one that matters most is drawn last. */
    for (int rank = 0; rank < 3; rank++) {
        for (size_t i = 0; i < drawing->arrow_count; i++) {
            uint32_t edge = drawing->arrows[i].edge;
            if (rank == (edge == *drawing->marks->edge ? 2 : drawing->marks->passes[edge] > 0))
                draw_arrow(drawing, &drawing->arrows[i]);
        }
    }
    for (int i = first; i < end; i++)
        draw_block(drawing, i);
    ui->canvas.view = before;
}

void panel_graph(const struct stage *stage, struct rect rect)
{
    const struct run *run = stage->run;
    struct panel panel = widget_panel(stage->ui, rect, "Control flow");
    if (!run->graph || *run->trail.shown.block == GRAPH_NONE) {
        widget_placeholder(stage->ui, panel.body,
                           run->graph ? "The application has not started." : run->no_graph.message);
        return;
    }
    const struct block *block = &run->graph->blocks.items[*run->trail.shown.block];
    struct drawing drawing = {.stage = stage,
                              .graph = run->graph,
                              .marks = &run->trail.shown,
                              .function = &run->graph->functions.items[block->function]};
    ui_text(stage->ui, panel.heading, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT), "%s",
            run_symbol_at(run, drawing.function->start).text);
    draw_legend(stage, cut_bottom(&panel.body, ROW));
    draw_function(&drawing, panel.body);
}

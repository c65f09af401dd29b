#include "frontend/gui/app.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/gui/model/slider.h"

enum { NUDGES_PER_RANGE = 200 };

void app_init(struct app *app, const struct gui_options *options, struct fonts *fonts)
{
    *app = (struct app){
        .options = options,
        .ui = {.fonts = fonts,
               .theme = options->dark ? &theme_dark : &theme_light,
               .pointer = {-1, -1}},
        .page = options->zoom > ZOOM_USUAL ? PAGE_LOG : PAGE_OVERVIEW,
        .zoom = (int)options->zoom,
        .shows_picker = true,
        .player.speed = DEFAULT_SPEED,
    };
    picker_set_board(&app->picker, options->run.board ? options->run.board : BOARD_ACFA);
}

static void close_program(struct app *app)
{
    player_unload(&app->player);
    if (app->spec)
        run_spec_destroy(app->spec);
    if (app->scenario)
        scenario_destroy(app->scenario);
    app->subpaths_edited = false;
    memset(app->inputs, 0, sizeof app->inputs);
}

void app_free(struct app *app)
{
    close_program(app);
    picker_free(&app->picker);
    ui_free(&app->ui);
}

/* Lists follow the run again, and a selection does not outlive the entries that it was made of. */
static void follow_run(struct app *app)
{
    app->shown_instructions = app->player.run->result.status.instructions;
    app->selection = (struct selection){.slice = LIVE_SLICE};
    memset(app->ui.scroll, 0, sizeof app->ui.scroll);
}

static bool describe_program(struct run_spec *spec, struct scenario **scenario,
                             const struct run_flags *flags, const struct word_list *images,
                             const char *attack, struct error *error)
{
    if (!attack)
        return run_flags_apply(flags, images, spec, error);
    for (size_t i = 0; i < images->count; i++)
        if (!run_spec_add_image(spec, images->words[i], error))
            return false;
    *scenario = scenario_open(attack, flags->board ? flags->board : spec->board, error);
    return *scenario && scenario_configure(*scenario, spec, error) &&
           run_flags_apply(flags, &(struct word_list){0}, spec, error);
}

bool app_open(struct app *app, const struct run_flags *flags, const struct word_list *images,
              const char *attack, struct error *error)
{
    struct run_spec *spec = run_spec_create();
    struct scenario *scenario = NULL;
    struct run *run = describe_program(spec, &scenario, flags, images, attack, error)
                          ? run_create(spec, scenario, error)
                          : NULL;
    if (!run) {
        run_spec_destroy(spec);
        if (scenario)
            scenario_destroy(scenario);
        return false;
    }
    close_program(app);
    app->spec = spec;
    app->scenario = scenario;
    const char *name = images->count ? images->words[0] : "";
    if (scenario)
        name = scenario->name;
    else if (flags->application)
        name = flags->application;
    snprintf(app->title, sizeof app->title, "%s",
             strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
    app->shows_picker = false;
    player_load(&app->player, run);
    follow_run(app);
    return true;
}

/* The flags of the command line, less those that belong to the program that it named. */
static struct run_flags general_flags(const struct app *app)
{
    struct run_flags flags = RUN_FLAGS_DEFAULTS;
    flags.slice_bytes = app->options->run.slice_bytes;
    flags.repeat_rule = app->options->run.repeat_rule;
    flags.max_cycles = app->options->run.max_cycles;
    flags.seed = app->options->run.seed;
    return flags;
}

void app_open_image(struct app *app, const char *path)
{
    struct run_flags flags = general_flags(app);
    app->complaint.message[0] = '\0';
    app_open(app, &flags, &(struct word_list){1, {path}}, NULL, &app->complaint);
}

static void open_picked(struct app *app, int64_t index)
{
    struct picker *picker = &app->picker;
    if (index != OPEN_HIGHLIGHTED)
        picker->highlighted = (size_t)index;
    struct run_flags flags = general_flags(app);
    flags.board = picker->board;
    flags.application = picker_application(picker);
    if (flags.application && picker->subpaths)
        flags.first = picker->subpaths;
    app_open(app, &flags, &(struct word_list){0}, picker_attack(picker), &app->complaint);
}

/* With the inputs as the user last set them. */
static bool restart(struct app *app, const struct subpaths *subpaths)
{
    struct run_spec *spec = run_spec_copy(app->spec);
    spec->subpaths = *subpaths;
    spec->has_subpaths |= subpaths->count > 0;
    const struct quantity *inputs = world_inputs(session_world(app->player.run->session));
    char number[QUANTITY_TEXT_BYTES];
    for (size_t i = 0; inputs[i].name; i++)
        if (app->inputs[i].is_set)
            ARRAY_PUSH(spec->assignments,
                       memory_printf("%s=%s", inputs[i].name,
                                     quantity_format(&inputs[i], app->inputs[i].value, number)));
    struct run *run = run_create(spec, app->scenario, &app->complaint);
    if (run) {
        app->spec->subpaths = spec->subpaths;
        player_load(&app->player, run);
        follow_run(app);
    }
    run_spec_destroy(spec);
    return run;
}

static void change_subpaths(struct app *app, struct action action)
{
    struct run_spec *changed = run_spec_copy(app->spec);
    struct subpaths *subpaths = &changed->subpaths;
    size_t index = (size_t)action.argument;
    bool ok = false;
    if (action.kind == ACTION_MAKE_SUBPATH) {
        ok = selection_add_subpath(&app->selection, app->player.run, subpaths, &app->complaint);
    } else if (action.kind == ACTION_BUNDLED_SUBPATHS) {
        ok = run_spec_use_bundled_subpaths(changed, SUBPATHS_ALL, &app->complaint);
    } else if (index < subpaths->count) {
        memmove(&subpaths->paths[index], &subpaths->paths[index + 1],
                (--subpaths->count - index) * sizeof(struct subpath));
        ok = true;
    }
    if (ok && restart(app, subpaths))
        app->subpaths_edited = action.kind != ACTION_BUNDLED_SUBPATHS;
    run_spec_destroy(changed);
}

/* Each notch moves it by at least one. */
static int32_t nudged(const struct quantity *input, int32_t value, int32_t notches)
{
    int32_t slid =
        slider_value(input, slider_place(input, value) + (double)notches / NUDGES_PER_RANGE);
    return slid != value ? slid : MAX(input->least, MIN(input->most, value + notches));
}

static void change_input(struct app *app, struct action action)
{
    size_t index = (size_t)action.argument;
    const struct world *world = session_world(app->player.run->session);
    const struct quantity *input = &world_inputs(world)[index];
    int32_t value = action.kind == ACTION_SLIDE_INPUT
                        ? slider_value(input, action.amount)
                        : nudged(input, world_input(world, index), (int32_t)action.amount);
    app->inputs[index].is_set = true;
    app->inputs[index].value = value;
    if (value != world_input(world, index))
        run_set_input(app->player.run, index, value);
}

/* A line may have been compiled into several functions: it gets a breakpoint in each. */
static void toggle_line(struct player *player, const struct source_line *line)
{
    const struct source_lines *lines = &player->run->lines;
    bool was_set = false;
    for (size_t i = player->breakpoints.count; i-- > 0;) {
        uint32_t address = player->breakpoints.items[i];
        if (source_line_same(source_lines_at(lines, address), line->path, line->number)) {
            player_set_breakpoint(player, address, false);
            was_set = true;
        }
    }
    const struct symbol *done = NULL;
    for (size_t i = 0; i < lines->rows.count && !was_set; i++) {
        const struct source_line *row = &lines->rows.items[i];
        if (!source_line_same(row, line->path, line->number))
            continue;
        const struct symbol *function = image_symbol_at(lines->image, row->start);
        if (!function || function != done)
            player_set_breakpoint(player, row->start, true);
        done = function;
    }
}

static void toggle_breakpoint(struct player *player, uint32_t address)
{
    player_set_breakpoint(player, address, !player_has_breakpoint(player, address));
}

static void select_entry(struct app *app, struct action action)
{
    struct selection *selection = &app->selection;
    player_pause(&app->player);
    selection->reach = (size_t)action.argument;
    if (!action.extends || !selection->active)
        selection->anchor = selection->reach;
    selection->active = true;
}

static void run_or_pause(struct app *app)
{
    if (player_is_moving(&app->player) && (app->player.running || !app->player.opening))
        player_pause(&app->player);
    else if (app->player.run->result.end == RUN_GOING || restart(app, &app->spec->subpaths))
        player_play(&app->player);
}

static void step(struct app *app, enum goal goal, enum direction direction)
{
    if (goal == GOAL_MATCH && !app->spec->subpaths.count && !app->player.run->log.blockmem.count)
        error_format(&app->complaint,
                     "Nothing can match without a sub-path: U loads the bundled ones");
    else
        player_step(&app->player, goal, direction);
}

static void act_on_run(struct app *app, struct action action)
{
    struct player *player = &app->player;
    int64_t argument = action.argument;
    switch (action.kind) {
    case ACTION_RUN_OR_PAUSE: run_or_pause(app); break;
    case ACTION_RESTART: restart(app, &app->spec->subpaths); break;
    case ACTION_SPEED:
        player->speed = (unsigned)MAX(0, MIN(SPEED_COUNT - 1, player->speed + argument));
        break;
    case ACTION_STEP_FORWARD: step(app, (enum goal)argument, FORWARD); break;
    case ACTION_STEP_BACK: step(app, (enum goal)argument, BACKWARD); break;
    case ACTION_ENTER_TRUSTED: player->enters_trusted = !player->enters_trusted; break;
    case ACTION_BREAKPOINT: toggle_breakpoint(player, (uint32_t)argument); break;
    case ACTION_BREAKPOINT_HERE: toggle_breakpoint(player, player->run->result.status.pc); break;
    case ACTION_BREAKPOINT_LINE:
        toggle_line(player, &player->run->lines.rows.items[argument]);
        break;
    case ACTION_SLIDE_INPUT:
    case ACTION_NUDGE_INPUT: change_input(app, action); break;
    case ACTION_SHOW_SLICE:
        player_pause(player);
        app->selection = (struct selection){.slice = argument};
        app->ui.scroll[LIST_LOG] = 0;
        break;
    case ACTION_SELECT: select_entry(app, action); break;
    case ACTION_MAKE_SUBPATH:
    case ACTION_REMOVE_SUBPATH:
    case ACTION_BUNDLED_SUBPATHS: change_subpaths(app, action); break;
    default: break;
    }
}

static void cancel(struct app *app)
{
    if (app->shows_help)
        app->shows_help = false;
    else if (app->shows_picker)
        app->shows_picker = !app->player.run;
    else
        follow_run(app);
}

void app_act(struct app *app, struct action action)
{
    int64_t argument = action.argument;
    app->complaint.message[0] = '\0';
    switch (action.kind) {
    case ACTION_QUIT: app->wants_to_quit = true; break;
    case ACTION_HELP: app->shows_help = !app->shows_help; break;
    case ACTION_CANCEL: cancel(app); break;
    case ACTION_THEME:
        app->ui.theme = app->ui.theme == &theme_dark ? &theme_light : &theme_dark;
        break;
    case ACTION_ZOOM:
        app->zoom = (int)MAX(ZOOM_LEAST, MIN(ZOOM_MOST, app->zoom + argument * ZOOM_STEP));
        if (app->zoom > ZOOM_USUAL && app->page == PAGE_OVERVIEW)
            app->page = PAGE_LOG;
        break;
    case ACTION_FULL_SCREEN: app->full_screen = !app->full_screen; break;
    case ACTION_PAGE:
        app->page = (enum page)argument;
        if (app->page == PAGE_OVERVIEW)
            app->zoom = MIN(app->zoom, ZOOM_USUAL);
        break;
    case ACTION_SCROLL: app->ui.scroll[argument] += (int)action.amount; break;
    case ACTION_PICKER:
        player_pause(&app->player);
        app->shows_picker = true;
        app->ui.scroll[LIST_ATTACKS] = 0;
        break;
    case ACTION_PICK_BOARD: picker_set_board(&app->picker, (enum board_id)argument); break;
    case ACTION_PICK_SUBPATHS: app->picker.subpaths = (uint32_t)argument; break;
    case ACTION_PICK_NEXT:
        picker_move(&app->picker, (int)argument);
        app->ui.scroll[LIST_ATTACKS] = 0;
        break;
    case ACTION_OPEN: open_picked(app, argument); break;
    default:
        if (app->player.run)
            act_on_run(app, action);
    }
}

bool app_work(struct app *app, double seconds)
{
    if (!player_work(&app->player, seconds))
        return false;
    const struct run *run = app->player.run;
    int64_t last_slice = (int64_t)run->inbox.deliveries.count - 1;
    if (run->result.status.instructions != app->shown_instructions ||
        app->selection.slice > last_slice) {
        follow_run(app);
        /* What there is to see is then in the slice that has left. */
        if (run->result.verifier.verdict != VERDICT_NONE ||
            (run->result.end != RUN_GOING && !run->log.count))
            app->selection.slice = last_slice;
    }
    return true;
}

/* What a key or a click asks for. Drawing only offers actions; app_act() carries them out. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum action_kind {
    ACTION_NONE,

    /* The window. */
    ACTION_QUIT,
    ACTION_HELP,
    ACTION_CANCEL,
    ACTION_THEME,
    ACTION_ZOOM, /* steps */
    ACTION_FULL_SCREEN,
    ACTION_PAGE,   /* enum page */
    ACTION_SCROLL, /* enum list; `amount` is in rows */
    ACTION_PICKER,

    /* The picker. */
    ACTION_PICK_BOARD,    /* enum board_id; BOARD_UNKNOWN for the other one */
    ACTION_PICK_SUBPATHS, /* how many */
    ACTION_PICK_NEXT,     /* steps through the programs */
    ACTION_OPEN,          /* a program, or OPEN_HIGHLIGHTED */

    /* The run. */
    ACTION_RUN_OR_PAUSE,
    ACTION_RESTART,
    ACTION_SPEED,        /* steps */
    ACTION_STEP_FORWARD, /* enum goal */
    ACTION_STEP_BACK,    /* enum goal */
    ACTION_ENTER_TRUSTED,
    ACTION_BREAKPOINT,      /* an address */
    ACTION_BREAKPOINT_LINE, /* an index into the source lines */
    ACTION_BREAKPOINT_HERE,
    ACTION_SLIDE_INPUT, /* an index; `amount` is from 0 to 1 */
    ACTION_NUDGE_INPUT, /* an index; `amount` is in steps */

    /* The log. */
    ACTION_SHOW_SLICE, /* its number, or LIVE_SLICE */
    ACTION_SELECT,     /* an entry's index */
    ACTION_MAKE_SUBPATH,
    ACTION_REMOVE_SUBPATH, /* an index */
    ACTION_BUNDLED_SUBPATHS,
};

enum { OPEN_HIGHLIGHTED = -1, LIVE_SLICE = -1 };

enum list {
    LIST_SOURCE,
    LIST_DISASSEMBLY,
    LIST_GRAPH,
    LIST_LOG,
    LIST_BLOCKMEM,
    LIST_REPORTS,
    LIST_ATTACKS,
    LIST_EVENTS,
    LIST_COUNT,
};

struct action {
    enum action_kind kind;
    int64_t argument;
    double amount;
    bool extends; /* dragged, or clicked with Shift */
};

#define ACTION(what, which) ((struct action){.kind = (what), .argument = (which)})

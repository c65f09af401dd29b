/* Moves a run as the user asks, a few milliseconds at a time, so that the window stays alive
 * however far the goal is. */
#pragma once

#include "frontend/gui/model/run.h"

struct speed {
    const char *name;
    enum goal goal;
    double per_second; /* 0 for no limit */
};

enum { SPEED_COUNT = 6, DEFAULT_SPEED = 3, MAX_WAITING_MOVES = 256 };

extern const struct speed speeds[SPEED_COUNT];

struct move {
    enum goal goal;
    enum direction direction;
};

struct player {
    struct run *run;
    unsigned speed;
    bool enters_trusted; /* single steps stop in trusted code too */
    ARRAY(uint32_t) breakpoints;

    bool running;
    double steps_owed;
    double paced_at;
    struct move moves[MAX_WAITING_MOVES];
    size_t move_count;
    uint32_t opening; /* the address at which a new run first stops; 0 once it has */
    char news[160];   /* why it last stopped */
};

/* Takes over a new run, which keeps the breakpoints, and heads for the application's start. */
void player_load(struct player *player, struct run *run);
/* Keeps the settings. */
void player_unload(struct player *player);

void player_step(struct player *player, enum goal goal, enum direction direction);
void player_play(struct player *player);
void player_pause(struct player *player);
bool player_is_moving(const struct player *player);

void player_set_breakpoint(struct player *player, uint32_t address, bool set);
bool player_has_breakpoint(const struct player *player, uint32_t address);

/* How long until player_work() has something to do; INFINITY if only the user can give it any. */
double player_idle_seconds(const struct player *player);
/* Works for at most about that long. Says whether there is anything new to show. */
bool player_work(struct player *player, double seconds);

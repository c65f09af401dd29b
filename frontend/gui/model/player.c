#include "frontend/gui/model/player.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Between looks at the clock: some milliseconds' work. Each move back begins with a snapshot, so
 * short ones would be wasteful. */
enum { BUDGET_CYCLES = 100000, BACKWARD_BUDGET_CYCLES = 500000 };

const struct speed speeds[SPEED_COUNT] = {
    {"2 instr./s", GOAL_INSTRUCTION, 2},     {"10 instr./s", GOAL_INSTRUCTION, 10},
    {"5 transfers/s", GOAL_TRANSFER, 5},     {"30 transfers/s", GOAL_TRANSFER, 30},
    {"300 transfers/s", GOAL_TRANSFER, 300}, {"Full speed", GOAL_BREAKPOINT, 0},
};

static double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

bool player_has_breakpoint(const struct player *player, uint32_t address)
{
    for (size_t i = 0; i < player->breakpoints.count; i++)
        if (player->breakpoints.items[i] == address)
            return true;
    return false;
}

void player_set_breakpoint(struct player *player, uint32_t address, bool set)
{
    size_t kept = 0;
    for (size_t i = 0; i < player->breakpoints.count; i++)
        if (player->breakpoints.items[i] != address)
            player->breakpoints.items[kept++] = player->breakpoints.items[i];
    player->breakpoints.count = kept;
    if (set)
        ARRAY_PUSH(player->breakpoints, address);
    debugger_set_breakpoint(player->run->debugger, address, set || address == player->opening);
}

static void end_opening(struct player *player)
{
    uint32_t address = player->opening;
    player->opening = 0;
    if (address)
        player_set_breakpoint(player, address, player_has_breakpoint(player, address));
}

void player_pause(struct player *player)
{
    end_opening(player);
    player->running = false;
    player->move_count = 0;
}

void player_load(struct player *player, struct run *run)
{
    run_destroy(player->run);
    player->run = run;
    player->opening = 0;
    player->news[0] = '\0';
    player_pause(player);
    for (size_t i = 0; i < player->breakpoints.count; i++)
        debugger_set_breakpoint(run->debugger, player->breakpoints.items[i], true);

    const struct symbol *start = image_find_symbol(session_image(run->session), "application");
    if (start) {
        player->opening = start->address;
        debugger_set_breakpoint(run->debugger, start->address, true);
        player_step(player, GOAL_BREAKPOINT, FORWARD);
    }
}

void player_unload(struct player *player)
{
    run_destroy(player->run);
    free(player->breakpoints.items);
    *player = (struct player){.speed = player->speed, .enters_trusted = player->enters_trusted};
}

void player_step(struct player *player, enum goal goal, enum direction direction)
{
    player->running = false;
    if (player->move_count < MAX_WAITING_MOVES)
        player->moves[player->move_count++] = (struct move){goal, direction};
}

void player_play(struct player *player)
{
    player->running = true;
    player->steps_owed = 1;
    player->paced_at = clock_seconds();
    player->news[0] = '\0';
}

bool player_is_moving(const struct player *player)
{
    return player->running || player->move_count > 0;
}

static void tell_stop(struct player *player, enum stop_reason reason)
{
    struct machine *machine = session_machine(player->run->session);
    uint32_t pc = machine->ops->status(machine).pc;
    if (reason == STOP_BREAKPOINT && player_has_breakpoint(player, pc))
        snprintf(player->news, sizeof player->news, "Breakpoint at %.120s",
                 source_lines_describe(&player->run->lines, pc).text);
    else
        snprintf(player->news, sizeof player->news, "%s",
                 reason == STOP_START ? "At power-on: there is nothing earlier" : "");
}

static enum stop_reason move(struct player *player, struct move wanted)
{
    if (wanted.goal == GOAL_INSTRUCTION && !player->enters_trusted)
        wanted.goal = GOAL_APPLICATION;
    struct stop stop =
        debugger_move(player->run->debugger, wanted.goal, wanted.direction,
                      wanted.direction == FORWARD ? BUDGET_CYCLES : BACKWARD_BUDGET_CYCLES);
    if (stop.reason != STOP_BUDGET)
        tell_stop(player, stop.reason);
    return stop.reason;
}

static void work_on_move(struct player *player)
{
    if (move(player, player->moves[0]) == STOP_BUDGET)
        return;
    end_opening(player);
    memmove(player->moves, player->moves + 1, --player->move_count * sizeof *player->moves);
    run_refresh(player->run);
}

/* A protection that strikes is what a class is waiting for, so a run stops just after it. */
static void work_on_running(struct player *player)
{
    struct run *run = player->run;
    const struct violation *violation = &run->inbox.total.last_violation;
    uint64_t struck_before = violation->cycle;
    enum stop_reason reason = move(player, (struct move){speeds[player->speed].goal, FORWARD});
    if (violation->cycle != struck_before) {
        snprintf(player->news, sizeof player->news, "The rule %s struck", violation->rule);
        debugger_seek(run->debugger, violation->cycle + 1);
        player->running = false;
    } else if (reason == STOP_GOAL) {
        player->steps_owed--;
    } else if (reason != STOP_BUDGET) {
        player->running = false;
    }
}

static bool is_due(const struct player *player)
{
    return player->running && (player->steps_owed >= 1 || speeds[player->speed].per_second == 0);
}

/* Time that trusted code took is not made up for by a burst of steps. */
static void pace(struct player *player, double now)
{
    const double longest_arrears = 0.1;
    double rate = speeds[player->speed].per_second;
    player->steps_owed =
        fmin(player->steps_owed + (now - player->paced_at) * rate, fmax(1, rate * longest_arrears));
    player->paced_at = now;
}

double player_idle_seconds(const struct player *player)
{
    if (!player->run)
        return INFINITY;
    if (player->move_count || is_due(player) || player->run->baseline.state == BASELINE_RUNNING)
        return 0;
    return player->running ? (1 - player->steps_owed) / speeds[player->speed].per_second : INFINITY;
}

bool player_work(struct player *player, double seconds)
{
    if (!player->run)
        return false;
    double started = clock_seconds();
    pace(player, started);
    struct baseline *baseline = &player->run->baseline;
    bool is_new = false;
    do {
        if (player->move_count) {
            work_on_move(player);
            is_new = true;
        } else if (is_due(player)) {
            work_on_running(player);
            is_new = true;
        } else if (baseline->state == BASELINE_RUNNING) {
            baseline_advance(baseline, BUDGET_CYCLES);
            is_new |= baseline->state != BASELINE_RUNNING;
        } else {
            break;
        }
    } while (clock_seconds() - started < seconds);
    if (is_new)
        run_refresh(player->run);
    return is_new;
}

#include "cfa/verifier/path/walk.h"

#include <string.h>

#include "speccfa/entry.h"

void walk_restart(const struct path *path)
{
    struct walk *walk = path->walk;
    walk->place = path->moves.start;
    walk->depth = 0;
    walk->open.count = 0;
    /* On acfa no destination fits this: the program ends at ER_max. */
    walk->frames[0] = (struct frame){ENTRY_LAST_RETURN, path->moves.end};
}

const struct move *walk_find_move(const struct moves *moves, uint32_t place, uint32_t entry)
{
    const struct move *move = &moves->list.items[moves->places[place].first_move];
    for (uint32_t left = moves->places[place].move_count; left; left--, move++)
        if ((entry & move->mask) == move->entry)
            return move;
    return NULL;
}

bool walk_runs_through(const struct path *path, uint32_t address)
{
    const struct graph *graph = path->graph;
    if (path->walk->place == path->moves.end)
        return false;
    const struct block *block = &graph->blocks.items[moves_block_of(path->walk->place)];
    while (address >= block->end && block->flow == FLOW_ON && block->edge_count)
        block = &graph->blocks.items[graph_edges(graph, block)->to];
    for (uint32_t i = 0; i < block->instruction_count; i++)
        if (graph->instructions.items[block->first_instruction + i] == address)
            return true;
    return false;
}

static struct open_loop *find_open_loop(struct walk *walk, uint32_t watched)
{
    struct open_loops *open = &walk->open;
    for (size_t i = open->count; i-- > 0 && open->items[i].depth == walk->depth;)
        if (open->items[i].watched == watched)
            return &open->items[i];
    return NULL;
}

static void close_loop(struct open_loops *open, struct open_loop *loop)
{
    open->count--;
    memmove(loop, loop + 1, (size_t)(open->items + open->count - loop) * sizeof *loop);
}

static struct open_loop *open_loop(struct walk *walk, uint32_t watched)
{
    struct open_loops *open = &walk->open;
    /* Only deep recursion gets here, and its outermost loop then counts afresh. */
    if (open->count == MOST_OPEN_LOOPS)
        close_loop(open, open->items);
    open->items[open->count] = (struct open_loop){watched, walk->depth, 0};
    return &open->items[open->count++];
}

static bool count_rounds(const struct path *path, const struct move *move)
{
    struct walk *walk = path->walk;
    for (uint32_t bits = move->repeats | move->leaves; bits; bits &= bits - 1) {
        uint32_t watched = (uint32_t)__builtin_ctz(bits);
        struct open_loop *loop = find_open_loop(walk, watched);
        if (move->repeats >> watched & 1) {
            loop = loop ? loop : open_loop(walk, watched);
            walk->bad_loop = watched;
            if (++loop->rounds > path->bounds.limits[watched])
                return false;
        }
        if (loop && move->leaves >> watched & 1)
            close_loop(&walk->open, loop);
    }
    return true;
}

static enum flaw push(const struct path *path, struct frame frame, uint32_t to)
{
    struct walk *walk = path->walk;
    if (walk->depth == path->most_depth)
        return FLAW_TOO_DEEP;
    walk->frames[++walk->depth] = frame;
    walk->place = to;
    return FLAW_NONE;
}

static enum flaw take_move(const struct path *path, const struct move *move, uint32_t entry)
{
    struct walk *walk = path->walk;
    const struct frame *top = &walk->frames[walk->depth];
    uint32_t tag = move->kind == MOVE_INTERRUPT_RETURN ? FRAME_INTERRUPT : 0;
    if (move->kind >= MOVE_RETURN && top->address != ((entry & ~move->mask) | tag))
        return FLAW_WRONG_RETURN;
    if ((move->repeats | move->leaves) && !count_rounds(path, move))
        return FLAW_LOOP_BOUND;

    if (move->kind == MOVE_CALL)
        return push(path, (struct frame){move->return_address, move->return_place}, move->to);
    if (move->kind == MOVE_JUMP) {
        walk->place = move->to;
    } else {
        walk->place = top->place;
        walk->depth -= walk->depth > 0;
    }
    return FLAW_NONE;
}

/* An interrupt is logged as a transfer from the instruction that it keeps from running. */
static enum flaw try_interrupt(const struct path *path, uint32_t entry, enum flaw otherwise)
{
    const struct graph *graph = path->graph;
    struct walk *walk = path->walk;
    if (graph->board != BOARD_ACFA || !walk_runs_through(path, entry_source(entry)))
        return otherwise;
    if (entry_source(entry) == entry_destination(entry) && !path->mend_errata)
        return FLAW_GARBLED_WAKE;
    const struct function *handler = graph_function_at(graph, entry_destination(entry));
    if (!handler || !handler->is_handler || handler->start != entry_destination(entry))
        return otherwise;

    walk->interrupted_at = walk->transfers + 1;
    if (handler->start > graph->region_end)
        return FLAW_NONE; /* it runs, and returns, unlogged */
    return push(path, (struct frame){entry_source(entry) | FRAME_INTERRUPT, walk->place},
                moves_arrival(graph, handler->first_block));
}

bool walk_entries(const struct path *path, const uint32_t *entries, size_t count, size_t *done)
{
    struct walk *walk = path->walk;
    for (size_t i = 0; i < count; i++, walk->transfers++) {
        const struct move *move = walk_find_move(&path->moves, walk->place, entries[i]);
        enum flaw flaw = move ? take_move(path, move, entries[i]) : FLAW_NO_EDGE;
        if (flaw == FLAW_NONE)
            continue;
        if (flaw == FLAW_NO_EDGE || flaw == FLAW_WRONG_RETURN)
            flaw = try_interrupt(path, entries[i], flaw);
        if (flaw != FLAW_NONE) {
            walk->flaw = walk->place == path->moves.end ? FLAW_PAST_END : flaw;
            walk->bad_entry = entries[i];
            *done = i;
            return false;
        }
    }
    *done = count;
    return true;
}

/* After a pass that changed nothing but the loops' counts, every further one does the same. Skips
 * as many of `passes` as keep within the bounds, and says how many. */
static uint64_t skip_passes(const struct path *path, const struct open_loops *before,
                            uint64_t passes)
{
    struct open_loops *open = &path->walk->open;
    if (open->count != before->count)
        return 0;
    for (size_t i = 0; i < open->count; i++) {
        const struct open_loop *loop = &open->items[i];
        if (loop->watched != before->items[i].watched || loop->depth != before->items[i].depth)
            return 0;
        uint64_t gain = loop->rounds - before->items[i].rounds;
        if (gain)
            passes = MIN(passes, (path->bounds.limits[loop->watched] - loop->rounds) / gain);
    }
    for (size_t i = 0; i < open->count; i++)
        open->items[i].rounds += passes * (open->items[i].rounds - before->items[i].rounds);
    return passes;
}

/* The first pass starts anywhere, and the second still returns through frames from before. A pass
 * after those that keeps the depth keeps the whole stack. One that does not soon meets its end. */
bool walk_repeats(const struct path *path, const uint32_t *entries, size_t count, uint32_t times)
{
    enum { SETTLING_PASSES = 2 };
    struct walk *walk = path->walk;
    for (uint64_t pass = 0; pass < times; pass++) {
        struct open_loops before;
        before.count = walk->open.count;
        memcpy(before.items, walk->open.items, before.count * sizeof *before.items);
        uint32_t depth = walk->depth;
        uint32_t place = walk->place;
        size_t done;
        if (!walk_entries(path, entries, count, &done))
            return false;
        if (pass >= SETTLING_PASSES && walk->depth == depth && walk->place == place) {
            uint64_t skipped = skip_passes(path, &before, times - pass - 1);
            pass += skipped;
            walk->transfers += skipped * count;
        }
    }
    return true;
}

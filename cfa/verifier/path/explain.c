/* Says where the walk stands, and puts a flaw into words. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cfa/verifier/path/walk.h"
#include "speccfa/entry.h"

enum { SHOWN_FRAMES = 8 };

static const char *const checks[] = {
    [FLAW_NO_EDGE] = "control-flow-graph",
    [FLAW_WRONG_RETURN] = "shadow-stack",
    [FLAW_TOO_DEEP] = "shadow-stack",
    [FLAW_LOOP_BOUND] = "loop-bound",
    [FLAW_WRONG_RESUME] = "control-flow-graph",
    [FLAW_GARBLED_WAKE] = "lost-transfers",
    [FLAW_PAST_END] = "end-of-path",
    [FLAW_EARLY_END] = "end-of-path",
    [FLAW_LOST_TRANSFERS] = "lost-transfers",
    [FLAW_RESET] = "reset",
};

/* The block at whose end the next choice is made; NULL once the program has ended. */
static const struct block *deciding_block(const struct path *path)
{
    const struct graph *graph = path->graph;
    if (path->walk->place == path->moves.end)
        return NULL;
    const struct place *place = &path->moves.places[path->walk->place];
    const struct move *first = &path->moves.list.items[place->first_move];
    if (place->move_count && first->block == first[place->move_count - 1].block)
        return &graph->blocks.items[first->block];
    const struct block *block = &graph->blocks.items[moves_block_of(path->walk->place)];
    for (size_t step = 0; step < graph->blocks.count && block->edge_count == 1 &&
                          !graph_edges(graph, block)->entry && block->flow != FLOW_CALL;
         step++)
        block = &graph->blocks.items[graph_edges(graph, block)->to];
    return block;
}

struct path_position path_position(const struct path *path)
{
    const struct walk *walk = path->walk;
    const struct block *block = deciding_block(path);
    struct path_position position = {
        .transfers = walk->transfers,
        .source = block ? block->last : path->graph->region_end,
        .has_bad_transfer = walk->flaw != FLAW_NONE && walk->flaw <= FLAW_PAST_END,
        .destination = walk->bad_entry,
        .entry = walk->position,
        .depth = walk->depth,
    };
    if (position.has_bad_transfer && path->graph->board == BOARD_ACFA) {
        position.source = entry_source(walk->bad_entry);
        position.destination = entry_destination(walk->bad_entry);
    }
    return position;
}

uint32_t path_caller(const struct path *path, size_t level)
{
    uint32_t address = path->walk->frames[path->walk->depth - level].address;
    if (path->graph->board == BOARD_ACFA && address & FRAME_INTERRUPT)
        return address - FRAME_INTERRUPT;
    const struct block *call = graph_block_at(path->graph, address - 1);
    return call ? call->last : address;
}

/* Adds to the reason. */
PRINTF_LIKE(2, 3) static void say(struct rejection *rejection, const char *format, ...)
{
    size_t used = strlen(rejection->reason);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(rejection->reason + used, sizeof rejection->reason - used, format, arguments);
    va_end(arguments);
}

#define NAME(address) source_lines_describe(&path->lines, address).text

static const char *name_transfer(const struct block *block)
{
    switch (block->flow) {
    case FLOW_CALL: return block->is_indirect ? "indirect call" : "call";
    case FLOW_JUMP: return block->is_indirect ? "indirect jump" : "jump";
    case FLOW_BRANCH: return "branch";
    case FLOW_RETURN: return "return";
    case FLOW_INTERRUPT_RETURN: return "return from interrupt";
    default: return "code";
    }
}

static void explain_missing_edge(const struct path *path, const struct block *block,
                                 const struct path_position *at, struct rejection *rejection)
{
    if (at->source != block->last) {
        say(rejection, "a transfer from %s to %s cannot come next, for the %s at %s is due",
            NAME(at->source), NAME(at->destination), name_transfer(block), NAME(block->last));
        return;
    }
    uint32_t targets = path->moves.places[path->walk->place].move_count;
    say(rejection, "the %s at %s went to %s, ", name_transfer(block), NAME(at->source),
        NAME(at->destination));
    if (targets == 0 && block->is_indirect)
        say(rejection, "but has no known target; does the image lack its constant data?");
    else if (targets > 1)
        say(rejection, "which is none of its %u targets", targets);
    else
        say(rejection, "which is not its target");
}

static void explain_return(const struct path *path, const struct block *block,
                           const struct path_position *at, struct rejection *rejection)
{
    uint32_t due = path->walk->frames[at->depth].address;
    bool is_interrupt = path->graph->board == BOARD_ACFA && due & FRAME_INTERRUPT;
    say(rejection, "the %s at %s went to %s, ", name_transfer(block), NAME(at->source),
        NAME(at->destination));
    if (at->depth == 0)
        say(rejection, "but nothing in the program had called it");
    else if (is_interrupt != (block->flow == FLOW_INTERRUPT_RETURN))
        say(rejection, "but %s had led there", is_interrupt ? "an interrupt" : "a call");
    else
        say(rejection, "but the shadow stack holds %s",
            NAME(is_interrupt ? due - FRAME_INTERRUPT : due));
}

static void explain_loop(const struct path *path, const struct path_position *at,
                         struct rejection *rejection)
{
    const struct graph *graph = path->graph;
    uint32_t header = graph->loops.items[path->bounds.loops[path->walk->bad_loop]].header;
    say(rejection, "the loop at %s went round more than %" PRIu64 " times, with the transfer to %s",
        NAME(graph->blocks.items[header].start), path->bounds.limits[path->walk->bad_loop],
        NAME(at->destination));
}

static void explain_cause(const struct path *path, const struct path_position *at,
                          struct rejection *rejection)
{
    const struct block *block = deciding_block(path);
    switch (path->walk->flaw) {
    case FLAW_NO_EDGE: explain_missing_edge(path, block, at, rejection); break;
    case FLAW_WRONG_RETURN: explain_return(path, block, at, rejection); break;
    case FLAW_LOOP_BOUND: explain_loop(path, at, rejection); break;
    case FLAW_TOO_DEEP:
        say(rejection, "the transfer from %s to %s nests deeper than the device's RAM allows",
            NAME(at->source), NAME(at->destination));
        break;
    case FLAW_WRONG_RESUME:
        say(rejection, "the TCB returned to %s, but the program was on its way to %s",
            NAME(at->destination), NAME(block->last));
        break;
    case FLAW_GARBLED_WAKE:
        say(rejection,
            "%s seems to jump to itself, which is how an interrupt that ends sleep just "
            "before a branch is logged (erratum E8); put a nop there",
            NAME(at->source));
        break;
    case FLAW_PAST_END:
        say(rejection, "a transfer to %s follows the end of the program", NAME(at->destination));
        break;
    case FLAW_EARLY_END:
        say(rejection, "the log ends before the program does, on the way to %s", NAME(at->source));
        break;
    case FLAW_LOST_TRANSFERS:
        say(rejection, "an interrupt took the log's last free entry, so it has swallowed the "
                       "log-full trigger (erratum E1); the path is legal up to there, and whatever "
                       "ran until this report was dropped");
        break;
    default:
        say(rejection, "the device was reset; its path was legal up to there");
        if (block)
            say(rejection, ", and the next transfer was due at %s", NAME(at->source));
    }
}

void explain_flaw(const struct path *path, const struct report *report, struct rejection *rejection)
{
    struct path_position at = path_position(path);
    *rejection = (struct rejection){.check = checks[path->walk->flaw]};
    say(rejection, "report %u", report->number);
    if (at.has_bad_transfer)
        say(rejection, ", entry %zu", at.entry + 1);
    say(rejection, ": ");
    explain_cause(path, &at, rejection);

    const struct block *block = deciding_block(path);
    if (!block)
        return;
    say(rejection, "; call stack: %s", NAME(block->last));
    for (size_t level = 0; level < MIN(at.depth, SHOWN_FRAMES); level++)
        say(rejection, " <- %s", NAME(path_caller(path, level)));
    if (at.depth > SHOWN_FRAMES)
        say(rejection, " <- %zu more", at.depth - SHOWN_FRAMES);
}

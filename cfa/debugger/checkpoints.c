#include "cfa/debugger/checkpoints.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_CHECKPOINTS = 4 };

void checkpoints_init(struct checkpoints *checkpoints, const struct state_map *map, size_t bytes)
{
    *checkpoints = (struct checkpoints){
        .map = *map,
        .most = MAX(bytes / map->total_bytes, FEWEST_CHECKPOINTS),
    };
}

void checkpoints_free(struct checkpoints *checkpoints)
{
    for (size_t i = 0; i < checkpoints->list.count; i++)
        free(checkpoints->list.items[i].snapshot);
    free(checkpoints->list.items);
}

static size_t count_until(const struct checkpoints *checkpoints, struct moment moment)
{
    size_t count = checkpoints->list.count;
    while (count && moment_is_before(moment, checkpoints->list.items[count - 1].moment))
        count--;
    return count;
}

static void drop(struct checkpoints *checkpoints, size_t index)
{
    struct checkpoint *items = checkpoints->list.items;
    free(items[index].snapshot);
    memmove(items + index, items + index + 1, (--checkpoints->list.count - index) * sizeof *items);
}

/* The one that leaves the smallest gap for its distance from now. */
static size_t least_missed(const struct checkpoints *checkpoints, struct moment now)
{
    const struct checkpoint *items = checkpoints->list.items;
    size_t choice = 1;
    double least = INFINITY;
    for (size_t i = 1; i + 1 < checkpoints->list.count; i++) {
        double gap = (double)(items[i + 1].moment.cycles - items[i - 1].moment.cycles);
        double distance = fabs((double)items[i].moment.cycles - (double)now.cycles) + 1;
        if (gap / distance < least) {
            least = gap / distance;
            choice = i;
        }
    }
    return choice;
}

void checkpoints_take(struct checkpoints *checkpoints, struct moment now, size_t changes_made)
{
    if (checkpoints->list.count == checkpoints->most)
        drop(checkpoints, least_missed(checkpoints, now));

    size_t index = count_until(checkpoints, now);
    ARRAY_RESERVE(checkpoints->list, checkpoints->list.count + 1);
    struct checkpoint *items = checkpoints->list.items;
    memmove(items + index + 1, items + index, (checkpoints->list.count++ - index) * sizeof *items);
    items[index] = (struct checkpoint){now, changes_made, snapshot_take(&checkpoints->map)};
}

const struct checkpoint *checkpoints_find(const struct checkpoints *checkpoints,
                                          struct moment moment)
{
    size_t count = count_until(checkpoints, moment);
    return &checkpoints->list.items[count ? count - 1 : 0];
}

void checkpoints_drop_after(struct checkpoints *checkpoints, struct moment moment)
{
    for (size_t kept = count_until(checkpoints, moment); checkpoints->list.count > kept;)
        drop(checkpoints, checkpoints->list.count - 1);
}

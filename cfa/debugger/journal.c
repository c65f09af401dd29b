#include "cfa/debugger/journal.h"

#include <stdlib.h>
#include <string.h>

void journal_free(struct journal *journal)
{
    free(journal->entries.items);
    free(journal->bytes.items);
}

static bool make(struct session *session, struct change *change)
{
    struct machine *machine = session_machine(session);
    switch (change->kind) {
    case CHANGE_INPUT:
        world_set_input(session_world(session), change->place, (int32_t)change->value);
        machine->ops->pins_changed(machine);
        break;
    case CHANGE_REGISTER:
        machine->ops->write_register(machine, change->place, change->value);
        break;
    case CHANGE_MEMORY:
        return machine->ops->poke(machine, change->place, change->bytes, change->size);
    case CHANGE_SERIAL:
        change->size = session_send_outside_input(session, change->bytes, change->size);
        return change->size > 0;
    }
    return true;
}

bool journal_record(struct journal *journal, struct session *session, struct moment now,
                    struct change *change)
{
    if (!make(session, change))
        return false;
    if (journal->made < journal->entries.count)
        journal->bytes.count = journal->entries.items[journal->made].first_byte;
    journal->entries.count = journal->made++;

    struct journal_entry entry = {now, *change, journal->bytes.count};
    entry.change.bytes = NULL;
    ARRAY_PUSH(journal->entries, entry);
    if (change->size) {
        journal->bytes.count += change->size;
        ARRAY_RESERVE(journal->bytes, journal->bytes.count);
        memcpy(journal->bytes.items + entry.first_byte, change->bytes, change->size);
    }
    return true;
}

const struct moment *journal_next(const struct journal *journal)
{
    return journal->made < journal->entries.count ? &journal->entries.items[journal->made].moment
                                                  : NULL;
}

void journal_catch_up(struct journal *journal, struct session *session, struct moment now)
{
    for (const struct moment *due; (due = journal_next(journal)) && !moment_is_before(now, *due);) {
        const struct journal_entry *entry = &journal->entries.items[journal->made++];
        struct change change = entry->change;
        if (change.size)
            change.bytes = journal->bytes.items + entry->first_byte;
        make(session, &change);
    }
}

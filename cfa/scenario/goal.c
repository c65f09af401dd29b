#include "cfa/scenario/goal.h"

#include <string.h>

static bool parse_output(struct goal *goal, const char *line, struct session *session,
                         struct error *error)
{
    static const char *const comparisons[] = {"<", "=", ">", NULL};
    const struct quantity *outputs = world_outputs(session_world(session));
    size_t comparison;
    if (!quantities_find(outputs, value_take_word(&line).text, "output", &goal->output, error) ||
        !value_take_choice(&line, comparisons, "comparison", &comparison, error))
        return false;
    goal->comparison = (int)comparison - 1;

    struct quantity any = outputs[goal->output];
    any.least = -INT32_MAX;
    any.most = INT32_MAX;
    return quantity_parse(&any, value_take_word(&line).text, &goal->limit, error) &&
           value_expect_end(&line, error);
}

static bool read_memory_operands(const struct scope *scope, const char *line, uint32_t *address,
                                 struct data *data, struct error *error)
{
    return value_take_address(scope, &line, address, error) &&
           value_take_data(scope, &line, data, error);
}

bool goal_parse(struct goal *goal, const char *line, struct session *session, struct error *error)
{
    static const char *const kinds[] = {"output", "reach", "memory", NULL};
    size_t kind;
    value_skip_word(&line, "goal");
    if (!value_take_choice(&line, kinds, "kind of goal", &kind, error))
        return false;
    *goal = (struct goal){.kind = (enum goal_kind)kind, .operands = line};
    if (goal->kind == GOAL_OUTPUT)
        return parse_output(goal, line, session, error);

    struct scope scope = step_scope(session, true);
    struct data data;
    if (goal->kind == GOAL_MEMORY)
        return read_memory_operands(&scope, line, &goal->place, &data, error);
    scope.machine = NULL;
    return value_take_address(&scope, &line, &goal->place, error) && value_expect_end(&line, error);
}

static bool output_holds(const struct goal *goal, const struct world *world, struct deed *proof)
{
    const struct quantity *output = &world_outputs(world)[goal->output];
    int32_t value;
    if (!world_output(world, goal->output, &value) ||
        (value > goal->limit) - (value < goal->limit) != goal->comparison)
        return false;
    char number[QUANTITY_TEXT_BYTES];
    snprintf(proof->text, sizeof proof->text, "%s is %s%s%s", output->name,
             quantity_format(output, value, number), *output->unit ? " " : "", output->unit);
    return true;
}

static bool memory_holds(const struct goal *goal, struct session *session, struct deed *proof)
{
    struct scope scope = step_scope(session, false);
    uint32_t address;
    struct data wanted;
    struct error unreadable;
    uint8_t found[DATA_MAX_BYTES];
    if (!read_memory_operands(&scope, goal->operands, &address, &wanted, &unreadable) ||
        !scope.machine->ops->peek(scope.machine, address, found, wanted.size) ||
        memcmp(found, wanted.bytes, wanted.size) != 0)
        return false;
    snprintf(proof->text, sizeof proof->text, "%s holds %s",
             step_describe_address(scope.image, address).text, step_describe_data(&wanted).text);
    return true;
}

bool goal_holds(const struct goal *goal, struct session *session, struct deed *proof)
{
    if (goal->kind == GOAL_OUTPUT)
        return output_holds(goal, session_world(session), proof);
    return goal->kind == GOAL_MEMORY && memory_holds(goal, session, proof);
}

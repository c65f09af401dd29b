/* Finds the instructions, by following every transfer from the roots. */
#include <stdlib.h>
#include <string.h>

#include "cfa/verifier/graph/code.h"

static void reach(struct code *code, struct addresses *waiting, uint32_t address, unsigned marks)
{
    if (!code_holds(code, address))
        return;
    if (!code_has_mark(code, address, MARK_LEADER))
        ARRAY_PUSH(waiting->list, address);
    code->marks[code_slot(code, address)] |= (uint8_t)(marks | MARK_LEADER);
}

static void make_conditional(struct instruction *instruction)
{
    if (instruction->assigned != NO_REGISTER)
        instruction->clobbers |= (uint16_t)(1U << instruction->assigned);
    instruction->assigned = NO_REGISTER;
    if (instruction->flow == FLOW_JUMP && !instruction->is_logged)
        instruction->flow = FLOW_BRANCH;
}

static bool names_its_target(const struct instruction *instruction)
{
    const struct operand *target = &instruction->value;
    return instruction->flow >= FLOW_JUMP && instruction->flow <= FLOW_CALL &&
           !instruction->has_inline_table && !target->is_loaded && target->base == NO_REGISTER;
}

static struct instruction *decode(struct code *code, uint32_t address, bool is_conditional)
{
    struct instruction *instruction = code_instruction(code, address);
    if (instruction->size)
        return instruction;
    *instruction = (struct instruction){.address = address,
                                        .size = 2,
                                        .assigned = NO_REGISTER,
                                        .value = operand_register(UNKNOWN_REGISTER)};
    code->dialect->decode(code, instruction);
    if (is_conditional)
        make_conditional(instruction);
    if (names_its_target(instruction) && code_holds(code, instruction->value.constant))
        ARRAY_PUSH(instruction->targets.list, instruction->value.constant);
    return instruction;
}

static void follow_transfer(struct code *code, struct addresses *waiting,
                            const struct instruction *transfer)
{
    unsigned marks = 0;
    if (transfer->flow == FLOW_CALL)
        marks = MARK_ENTRY | (transfer->is_indirect ? 0 : MARK_SURE_ENTRY);
    for (size_t i = 0; i < transfer->targets.list.count; i++)
        reach(code, waiting, transfer->targets.list.items[i], marks);
    if (transfer->flow == FLOW_BRANCH || transfer->flow == FLOW_CALL)
        reach(code, waiting, transfer->address + transfer->size, 0);
}

static void explore_run(struct code *code, struct addresses *waiting, uint32_t address)
{
    uint8_t previous_size = 0;
    unsigned guarded = 0;
    while (code_holds(code, address)) {
        uint8_t *marks = &code->marks[code_slot(code, address)];
        if (*marks & MARK_REACHED) {
            *marks |= MARK_LEADER;
            return;
        }
        struct instruction *instruction = decode(code, address, guarded > 0);
        guarded = guarded ? guarded - 1 : instruction->guarded;
        instruction->previous_size = previous_size;
        *marks |= MARK_REACHED;
        code_explain(code, address, instruction->size);
        if (instruction->reads_literal)
            code_explain(code, instruction->value.constant, code->dialect->word_bytes);

        if (instruction->flow != FLOW_ON) {
            follow_transfer(code, waiting, instruction);
            return;
        }
        previous_size = instruction->size;
        address += instruction->size;
    }
}

void code_explore(struct code *code)
{
    struct addresses waiting = {0};
    memset(code->marks, 0, code_slot(code, code->end));
    for (size_t i = 0; i < code->roots.count; i++)
        reach(code, &waiting, code->roots.items[i].address, code->roots.items[i].marks);
    while (waiting.list.count)
        explore_run(code, &waiting, waiting.list.items[--waiting.list.count]);
    free(waiting.list.items);
}

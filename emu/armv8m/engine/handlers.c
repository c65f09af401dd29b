#include "emu/armv8m/engine/step.h"
#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/system/memory.h"

void step_in_full(struct armv8m *cpu, const struct step *step)
{
    struct armv8m_state *state = &cpu->state;
    uint64_t began = state->cycle += step->start;
    state->instructions += step->count - 1U;
    state->pc = step->address;
    state->context = step->before;
    cpu->leave_block = step->in.d == REG_PC;
    execute_instruction(cpu, &step->in);
    if (!cpu->leave_block && state->cycle == began) {
        state->cycle -= step->start;
        state->instructions -= step->count - 1U;
        go_on(cpu, step);
    } else if (!cpu->aborted) {
        uint8_t mode = state->context.mode;
        state->context = step->after;
        state->context.mode = mode;
        state->cycle += (unsigned)(step->end - step->start);
        state->instructions++;
        if (step->in.d == REG_PC)
            execute_branch(cpu, &step->in);
        else
            state->pc += step->in.size;
    }
}

void handler_of_cache_read(struct armv8m *cpu, const struct step *step)
{
    cpu->state.cycle += memory_read_cache(cpu, step->in.immediate);
    go_on(cpu, step);
}

step_handler *handler_of(const struct instruction *in)
{
    if (in->op == OP_IT || in->op == OP_NOP || in->op == OP_B)
        return NULL;
    /* Only in full is the PC there to be read, and the stack pointer kept aligned. */
    bool reads_pc = (in->n == REG_PC && in->op != OP_TABLE_BRANCH) || in->m == REG_PC;
    bool second_result_is_sp = in->a == REG_SP && (is_load(in) || has_long_result(in));
    bool misaligns_sp =
        in->writes_back && in->n == REG_SP && in->form <= FORM_POST_INDEX && in->immediate % 4 != 0;
    if (reads_pc || second_result_is_sp || misaligns_sp)
        return step_in_full;
    step_handler *quick = in->d == REG_PC ? handler_of_branch(in)
                          : in->op >= OP_LOAD && in->op <= OP_STORE_MULTIPLE
                              ? handler_of_transfer(in)
                              : handler_of_computation(in);
    return quick ? quick : step_in_full;
}

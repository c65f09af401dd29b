/* All four stack pointers are in their banks while these functions work. */
#include "emu/armv8m/system/exception.h"

#include "emu/armv8m/engine/timing.h"
#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/fp_context.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/nvic.h"

/* The bits of EXC_RETURN. */
enum {
    RETURN_FROM_SECURE = 1 << 0,  /* ES */
    RETURN_SPSEL = 1 << 2,        /* of the handler's state */
    RETURN_TO_THREAD = 1 << 3,    /* Mode */
    RETURN_WITHOUT_FP = 1 << 4,   /* FType */
    RETURN_USUAL_FRAME = 1 << 5,  /* DCRS: r4 to r11 are stacked only for a Non-secure handler */
    RETURN_SECURE_FRAME = 1 << 6, /* S */
};
#define RETURN_ONES 0xffffff80U
#define INTEGRITY_SIGNATURE 0xfefa125aU

enum { FRAME_R12 = 4, FRAME_LR, FRAME_PC, FRAME_XPSR, FRAME_WORDS, FRAME_BYTES = 4 * FRAME_WORDS };
/* Below a Secure frame: the signature, a spare word, and r4 to r11. */
enum { CALLEE_REGISTERS = 8, CALLEE_WORDS = 10 };

/* The stack that an EXC_RETURN has its frame on. */
struct frame_stack {
    uint32_t *sp;
    uint32_t limit;
    struct request request;
};

static struct frame_stack frame_stack(struct armv8m *cpu, uint32_t exc_return, enum purpose purpose)
{
    struct armv8m_state *state = &cpu->state;
    bool secure = exc_return & RETURN_SECURE_FRAME, thread = exc_return & RETURN_TO_THREAD;
    struct armv8m_bank *bank = &state->bank[secure];
    unsigned stack = thread && bank->control & CONTROL_SPSEL ? PROCESS_STACK : MAIN_STACK;
    unsigned mode = mode_for(state, secure, !thread || !(bank->control & CONTROL_NPRIV));
    return (struct frame_stack){
        &bank->sp[stack],
        mode_stack_limit(cpu, secure, stack),
        {bank->sp[stack], 4, purpose == FOR_STACKING, mode, purpose, false}};
}

/* On overflow the stack pointer stops at the limit, and nothing is stored. */
static bool make_room(struct armv8m *cpu, struct frame_stack *stack, uint32_t sp)
{
    stack->request.address = sp;
    *stack->sp = sp < stack->limit ? stack->limit : sp;
    if (sp < stack->limit)
        fault_raise_at(cpu, FAULT_STKOF, stack->request.mode & MODE_SECURE, sp,
                       "met an exception, whose frame at %08x would be below the stack limit, %08x",
                       sp, stack->limit);
    return sp >= stack->limit;
}

static uint32_t signature_for(uint32_t exc_return)
{
    return INTEGRITY_SIGNATURE | flag_if(exc_return & RETURN_WITHOUT_FP, 1);
}

static void push_frame(struct armv8m *cpu, uint32_t exc_return)
{
    struct armv8m_state *state = &cpu->state;
    struct frame_stack stack = frame_stack(cpu, exc_return, FOR_STACKING);
    const uint32_t *r = state->r;
    bool with_fp = !(exc_return & RETURN_WITHOUT_FP);
    uint32_t xpsr = armv8m_xpsr(state) | flag_if(*stack.sp % 8, XPSR_PADDED) |
                    flag_if(state->secure && state->fp_control & CONTROL_SFPA, XPSR_SFPA);
    uint32_t frame[FRAME_WORDS] = {r[0], r[1], r[2], r[3], r[12], r[REG_LR], state->pc, xpsr};
    uint32_t sp =
        (*stack.sp & ~7U) - FRAME_BYTES - (with_fp ? fp_context_bytes(state, state->secure) : 0);
    if (make_room(cpu, &stack, sp))
        memory_access_words(cpu, &stack.request, frame, FRAME_WORDS);
    stack.request.address = sp + FRAME_BYTES;
    if (with_fp)
        fp_context_push(cpu, stack.request);
}

static void push_callee_registers(struct armv8m *cpu, uint32_t exc_return)
{
    struct frame_stack stack = frame_stack(cpu, exc_return, FOR_STACKING);
    uint32_t signature = signature_for(exc_return);
    cpu->state.cycle += CALLEE_WORDS;
    if (!make_room(cpu, &stack, *stack.sp - 4 * CALLEE_WORDS) ||
        !memory_access_words(cpu, &stack.request, &signature, 1))
        return;
    stack.request.address += 4;
    memory_access_words(cpu, &stack.request, &cpu->state.r[4], CALLEE_REGISTERS);
}

static bool has_callee_registers(uint32_t exc_return)
{
    return exc_return & RETURN_SECURE_FRAME &&
           !(exc_return & RETURN_FROM_SECURE && exc_return & RETURN_USUAL_FRAME);
}

/* A Non-secure handler is to see nothing that Secure code left in the registers. */
static void hide_registers(struct armv8m_state *state, uint32_t exc_return)
{
    for (unsigned i = 0; i <= 12; i++)
        if (i < 4 || i == 12 || exc_return & RETURN_SECURE_FRAME)
            state->r[i] = 0;
    armv8m_set_xpsr(state, 0);
}

static bool read_vector(struct armv8m *cpu, unsigned slot, uint32_t *vector)
{
    struct armv8m_state *state = &cpu->state;
    bool secure = nvic_targets_secure(state, slot);
    struct request request = {state->bank[secure].vtor + 4 * nvic_number(slot),
                              4,
                              false,
                              mode_for(state, secure, true),
                              FOR_VECTOR,
                              false};
    if (memory_access(cpu, &request, vector))
        return true;
    if (nvic_first_pending(state) == slot && state->activity != ARMV8M_LOCKED_UP)
        fault_lock_up(cpu, "no other handler could take its place");
    return false;
}

static void activate(struct armv8m *cpu, unsigned slot, uint32_t vector, uint32_t exc_return)
{
    struct armv8m_state *state = &cpu->state;
    bool secure = nvic_targets_secure(state, slot);
    if (!secure)
        hide_registers(state, exc_return);
    nvic_put(state->nvic.pending, slot, false);
    nvic_put(state->nvic.active, slot, true);
    mode_set_secure(state, secure);
    set_flag(&exc_return, RETURN_SPSEL, mode_bank(state)->control & CONTROL_SPSEL);
    mode_bank(state)->control &= ~(uint32_t)CONTROL_SPSEL;
    state->exception = nvic_number(slot);
    state->fp_control = 0;
    state->exclusive = false;
    state->event = true;
    state->r[REG_LR] = exc_return;
    state->pc = vector & ~1U;
    state->thumb = vector & 1;
    timing_restart(&state->context);
}

/* With the frame on the stack, starts the handler of whatever comes first. That may change on the
 * way, as each step can fault. */
static void start_handler(struct armv8m *cpu, uint32_t exc_return, bool callee_stacked,
                          unsigned cycles)
{
    struct armv8m_state *state = &cpu->state;
    while (state->activity != ARMV8M_LOCKED_UP) {
        unsigned slot = nvic_first_pending(state);
        if (slot == NO_SLOT) {
            fault_raise(cpu, FAULT_STKERR,
                        "met an exception whose own frame, stacked onto the NVIC, called it off");
            continue;
        }
        bool secure = nvic_targets_secure(state, slot);
        uint32_t vector = 0;
        if (!secure && exc_return & RETURN_SECURE_FRAME && !callee_stacked) {
            push_callee_registers(cpu, exc_return);
            callee_stacked = true;
        } else if (read_vector(cpu, slot, &vector)) {
            set_flag(&exc_return, RETURN_FROM_SECURE, secure);
            set_flag(&exc_return, RETURN_USUAL_FRAME, !(secure && callee_stacked));
            /* The time counts as Secure if either side is. */
            mode_set_secure(state, state->secure || secure);
            state->cycle += cycles;
            activate(cpu, slot, vector, exc_return);
            break;
        }
    }
    mode_load_sp(cpu);
    nvic_changed(cpu);
}

void exception_enter(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t exc_return = RETURN_ONES | flag_if(state->secure, RETURN_SECURE_FRAME) |
                          flag_if(!state->exception, RETURN_TO_THREAD) |
                          flag_if(!(state->fp_control & CONTROL_FPCA), RETURN_WITHOUT_FP);
    mode_save_sp(state);
    push_frame(cpu, exc_return);
    start_handler(cpu, exc_return, false, ENTRY_CYCLES);
}

/* Ends the running handler. False, with a fault, if it may not return by *exc_return. */
static bool deactivate(struct armv8m *cpu, uint32_t *exc_return)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t given = *exc_return, number = state->exception;
    bool forged = !state->secure && (given & RETURN_FROM_SECURE || !(given & RETURN_USUAL_FRAME));
    if (forged)
        *exc_return = (given & ~(uint32_t)RETURN_FROM_SECURE) | RETURN_USUAL_FRAME;
    bool secure = *exc_return & RETURN_FROM_SECURE;
    if (number != EXCEPTION_NMI && nvic_active_priority(state) >= 0)
        state->bank[secure].faultmask = 0;

    unsigned slot = number < EXCEPTION_IRQ0 + IRQ_LINES ? nvic_slot(number, secure) : NO_SLOT;
    bool was_active = slot != NO_SLOT && nvic_test(state->nvic.active, slot) &&
                      nvic_targets_secure(state, slot) == secure;
    if (was_active)
        nvic_put(state->nvic.active, slot, false);
    nvic_sample_lines(cpu);
    set_flag(&state->bank[secure].control, CONTROL_SPSEL, given & RETURN_SPSEL);

    if (forged)
        fault_raise(cpu, FAULT_INVER, "returned by %08x, which only a Secure handler may use",
                    given);
    else if (!was_active)
        fault_raise(cpu, FAULT_INVPC, "returned by %08x, but %s exception %u is not active", given,
                    mode_world_name(secure), number);
    else if ((given & RETURN_ONES) != RETURN_ONES)
        fault_raise(cpu, FAULT_INVPC, "returned by %08x, which is no EXC_RETURN value", given);
    else
        return fp_context_clear_on_return(cpu);
    return false;
}

static bool pop_callee_registers(struct armv8m *cpu, struct request *request, uint32_t exc_return)
{
    uint32_t signature;
    cpu->state.cycle += CALLEE_WORDS;
    if (!memory_access_words(cpu, request, &signature, 1))
        return false;
    if (signature != signature_for(exc_return)) {
        fault_raise_at(cpu, FAULT_INVIS, SECURE, request->address - 4,
                       "returned to a Secure frame that has %08x for its integrity signature",
                       signature);
        return false;
    }
    request->address += 4;
    return memory_access_words(cpu, request, &cpu->state.r[4], CALLEE_REGISTERS);
}

static bool pop_frame(struct armv8m *cpu, uint32_t exc_return)
{
    struct armv8m_state *state = &cpu->state;
    struct frame_stack stack = frame_stack(cpu, exc_return, FOR_UNSTACKING);
    bool secure = exc_return & RETURN_SECURE_FRAME, with_fp = !(exc_return & RETURN_WITHOUT_FP);
    uint32_t frame[FRAME_WORDS];
    if ((has_callee_registers(exc_return) &&
         !pop_callee_registers(cpu, &stack.request, exc_return)) ||
        !memory_access_words(cpu, &stack.request, frame, FRAME_WORDS))
        return false;
    uint32_t xpsr = frame[FRAME_XPSR];
    bool to_thread = exc_return & RETURN_TO_THREAD;
    if (to_thread != ((xpsr & XPSR_EXCEPTION) == EXCEPTION_NONE)) {
        fault_raise_at(cpu, FAULT_INVPC, secure, state->pc,
                       "returned by %08x to a frame whose xPSR, %08x, is of the other mode",
                       exc_return, xpsr);
        return false;
    }
    if (with_fp && !fp_context_pop(cpu, stack.request))
        return false;

    *stack.sp = (stack.request.address + (with_fp ? fp_context_bytes(state, secure) : 0)) |
                flag_if(xpsr & XPSR_PADDED, 4);
    memcpy(state->r, frame, 4 * sizeof frame[0]);
    state->r[12] = frame[FRAME_R12];
    state->r[REG_LR] = frame[FRAME_LR];
    state->pc = frame[FRAME_PC] & ~1U;
    state->exception = xpsr & XPSR_EXCEPTION;
    timing_restart(&state->context);
    armv8m_set_xpsr(state, xpsr);
    set_flag(&state->fp_control, CONTROL_FPCA, with_fp);
    if (secure)
        set_flag(&state->fp_control, CONTROL_SFPA, xpsr & XPSR_SFPA);
    return true;
}

void exception_return(struct armv8m *cpu, uint32_t exc_return)
{
    struct armv8m_state *state = &cpu->state;
    bool sleeps = mode_bank(state)->scr & SCR_SLEEPONEXIT && exc_return & RETURN_TO_THREAD;
    mode_save_sp(state);
    if (!deactivate(cpu, &exc_return) || nvic_can_take_pending(state) ||
        !pop_frame(cpu, exc_return)) {
        start_handler(cpu, exc_return | RETURN_ONES, has_callee_registers(exc_return),
                      TAIL_CHAIN_CYCLES);
        return;
    }
    mode_set_secure(state, state->secure || exc_return & RETURN_SECURE_FRAME);
    state->cycle += RETURN_CYCLES;
    mode_set_secure(state, exc_return & RETURN_SECURE_FRAME);
    state->exclusive = false;
    state->event = true;
    mode_load_sp(cpu);
    if (sleeps)
        nvic_sleep(cpu, ARMV8M_IN_WFI);
}

/* A syringe pump that is DELIBERATELY VULNERABLE, for the scenarios in traces/attacks. It is wired
 * as the syringe application is. A command is a letter and its operands:
 *
 *     D volume        set the dose, which must be safe
 *     +               give the dose
 *     L length bytes  the drug's label
 *     P length bytes  the patient's name      FLAW: overflows into the dose and a function pointer
 *     N length bytes  a nurse's note          FLAW: overflows the stack
 *     Q offset        query the settings      FLAW: reads any word of memory
 *     S, E            prime the line, empty the syringe: only with the service key turned
 *
 * Scenarios name its functions, so none is static or inlined. */
#include "firmware/apps/board.h"

#ifdef __MSP430__
#include "firmware/runtime/acfa/interrupts.h"
#define NAMED __attribute__((noinline))
#else
#define NAMED __attribute__((noipa))
#endif

enum { SAFE_DOSE = 20, NAME_BYTES = 8, NOTE_BYTES = 8, LABEL_BYTES = 32, HISTORY_BYTES = 128 };

/* In routines.S. */
unsigned let_motor_settle(unsigned volume);
void run_hook(void (*hook)(void));

NAMED void beep(void)
{
    board_pause();
}

struct settings {
    uint8_t patient[NAME_BYTES];
    unsigned dose;
    void (*after_dose)(void);
} settings = {.after_dose = beep};

_Alignas(unsigned) uint8_t label[LABEL_BYTES];
volatile unsigned answer;
volatile bool service_key_is_turned;

#ifdef __MSP430__
#define P2IFG (*(volatile uint8_t *)0x002b)
#define P2IE (*(volatile uint8_t *)0x002d)
enum { MUTE_BUTTON = 0x80 };

volatile bool is_muted;

INTERRUPT_HANDLER(VECTOR_PORT2)
{
    P2IFG = 0;
    is_muted = true;
}
#endif

BOARD_INLINE void step_motor(void)
{
    board_pulse(LINE_STEP);
}

NAMED void dispense(unsigned volume)
{
    for (unsigned steps = volume / SYRINGE_MICROLITRES_PER_STEP; steps > 0; steps--) {
        step_motor();
        board_pause();
    }
}

/* 40 microlitres, meant for a line that is not yet in a patient. */
NAMED void prime_line(void)
{
    BOARD_TEN_TIMES(step_motor(); step_motor();)
}

/* Makes no transfer that is logged. */
NAMED _Noreturn void wait_for_service(void)
{
    for (;;) {
#ifdef __MSP430__
        interrupt_sleep();
#endif
    }
}

NAMED _Noreturn void empty_syringe(void)
{
    while (!board_signal())
        step_motor();
    wait_for_service();
}

NAMED void receive(void *buffer, unsigned length)
{
    for (uint8_t *next = buffer; length > 0; length--)
        *next++ = board_take_byte();
}

NAMED void set_dose(void)
{
    uint8_t volume = board_take_byte();
    if (volume <= SAFE_DOSE)
        settings.dose = volume;
}

NAMED void give_dose(void)
{
    dispense(let_motor_settle(settings.dose));
    run_hook(settings.after_dose);
}

NAMED void take_label(void)
{
    uint8_t length = board_take_byte();
    receive(label, length < sizeof label ? length : sizeof label);
}

NAMED void take_patient(void)
{
    receive(settings.patient, board_take_byte());
}

NAMED void take_note(void)
{
    _Alignas(unsigned) uint8_t note[NOTE_BYTES];
    receive(note, board_take_byte());
}

NAMED void query_settings(void)
{
    unsigned offset = 0;
    receive(&offset, sizeof offset);
    answer = *(const unsigned *)((const uint8_t *)&settings + offset);
}

NAMED void obey(uint8_t command)
{
    switch (command) {
    case 'D': set_dose(); break;
    case '+': give_dose(); break;
    case 'L': take_label(); break;
    case 'P': take_patient(); break;
    case 'N': take_note(); break;
    case 'Q': query_settings(); break;
    default:
        if (service_key_is_turned && command == 'S')
            prime_line();
        if (service_key_is_turned && command == 'E')
            empty_syringe();
    }
}

void application(void)
{
    /* It also keeps an overflow of the stack inside RAM. */
    volatile uint8_t history[HISTORY_BYTES];

    board_init();
#ifdef __MSP430__
    P2IE = MUTE_BUTTON;
    interrupts_enable();
#endif
    board_raise(LINE_ENABLE | LINE_FORWARD);
    board_pause();
    for (unsigned count = 0; board_has_byte(); count++) {
        history[count % HISTORY_BYTES] = board_take_byte();
        obey(history[count % HISTORY_BYTES]);
    }
    board_lower(LINE_ENABLE);
}

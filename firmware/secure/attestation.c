/* One attested run: log what the gateways bring, report each slice, and do as the verifier says. */
#include "firmware/crypto/sha256.h"
#include "firmware/secure/clock.h"
#include "firmware/secure/entry.h"
#include "firmware/secure/fault.h"
#include "firmware/secure/messages.h"
#include "firmware/secure/partition.h"
#include "firmware/secure/registers.h"
#include "firmware/secure/serial.h"

#define RETAINED __attribute__((section(".retained")))

enum { DEFAULT_DEADLINE_CYCLES = CLOCK_HZ, RETRY_CYCLES = 1000 };

/* After power-on RAM holds anything, so the phases are unlikely numbers. */
enum phase { PHASE_OVER, PHASE_RUNNING = 0x52c7a1e5, PHASE_REPORTING = 0x6b1d93f2 };

/* These outlive a reset, so that the log up to it is still delivered. */
RETAINED struct software_log secure_log;
RETAINED static struct wire_report report;
RETAINED static volatile uint32_t phase;

static struct request request;

/* Set by an interrupt that cannot send the report itself. */
static volatile bool report_is_due;

static _Noreturn void halt(void)
{
    phase = PHASE_OVER;
    NVIC_ICER(IRQ_LPUART1) = NVIC_BIT(IRQ_LPUART1);
    NVIC_ICER(IRQ_GTZC) = NVIC_BIT(IRQ_GTZC);
    for (;;)
        sleep_until_interrupt();
}

static void measure_program(void)
{
    const struct wire_settings *settings = &report.settings;
    sha256(memory_at(settings->region_start), settings->region_end - settings->region_start,
           report.program_digest);
}

static void obey_request(void)
{
    const struct wire_settings *settings = &request.fixed.settings;
    bool region_is_new = settings->region_end != report.settings.region_end;
    report.number++;
    report.attempt = 0;
    report.settings = *settings;
    __builtin_memcpy(report.challenge, request.fixed.challenge, WIRE_CHALLENGE_BYTES);

    software_log_clear(&secure_log);
    software_log_resize(&secure_log, settings->slice_bytes);
    if (request.fixed.header.flags & WIRE_HAS_SUBPATHS) {
        request_load_subpaths(&request, &secure_log);
        sha256(request.tail, request_subpath_bytes(&request), report.subpaths_digest);
    }
    partition_set_region(settings->region_start, settings->region_end);
    if (region_is_new)
        measure_program();
}

/* With interrupts disabled. It returns, with an empty log, only if the application is to go on.
 * A fault that has been noted outweighs any other cause. */
static void deliver(enum wire_cause cause)
{
    if (report.fault.code != FAULT_NONE)
        cause = WIRE_CAUSE_FAULT;
    bool is_last = cause == WIRE_CAUSE_DONE || cause == WIRE_CAUSE_FAULT;
    timer_stop();
    ICSR = ICSR_PENDSVCLR;
    report_is_due = false;
    report.header.kind = (uint8_t)cause;
    phase = PHASE_REPORTING;

    /* The region cannot be written, so hashing it first and last covers the slices between. */
    if (is_last)
        measure_program();
    report_send(&report, &secure_log);
    while (!request_receive(&request, &report)) {
        report.attempt++;
        report_send(&report, &secure_log);
    }
    if (is_last || request.fixed.header.kind == WIRE_ORDER_HALT)
        halt();

    obey_request();
    phase = PHASE_RUNNING;
    uint32_t deadline = report.settings.deadline_cycles;
    timer_start(deadline ? deadline : DEFAULT_DEADLINE_CYCLES);
}

static void start_afresh(void)
{
    phase = PHASE_OVER;
    software_log_init(&secure_log, WIRE_ENTRY_BYTES);
    report = (struct wire_report){0};
    measure_program();
}

void attestation_main(void)
{
    clock_init();
    serial_init();
    partition_init();

    if (phase == PHASE_REPORTING) {
        report.attempt++;
        deliver(report.header.kind);
    }
    if (phase != PHASE_RUNNING)
        start_afresh();
    deliver(WIRE_CAUSE_BOOT);

    if (!partition_run_application(report.settings.region_end))
        report.fault.code = FAULT_NO_APPLICATION;
    deliver(WIRE_CAUSE_DONE);
    halt();
}

void attestation_fault(uint32_t exception_return)
{
    report.fault = fault_diagnose(exception_return);
    deliver(WIRE_CAUSE_FAULT);
    halt();
}

__attribute__((noinline)) static void deliver_then_log(uint32_t destination)
{
    interrupts_disable();
    deliver(software_log_is_full(&secure_log) ? WIRE_CAUSE_FULL : WIRE_CAUSE_DEADLINE);
    software_log_start_slice(&secure_log, destination);
    interrupts_enable();
}

void attestation_log(uint32_t destination)
{
    if (software_log_is_full(&secure_log) || report_is_due)
        deliver_then_log(destination);
    else
        software_log_record(&secure_log, destination);
}

void attestation_record_output(uint32_t value)
{
    report.output = value;
    report.header.flags |= WIRE_HAS_OUTPUT;
}

static void want_report(void)
{
    report_is_due = true;
    ICSR = ICSR_PENDSVSET;
}

void attestation_systick(void)
{
    if (timer_tick())
        want_report();
}

void attestation_illegal_access(void)
{
    NVIC_ICER(IRQ_GTZC) = NVIC_BIT(IRQ_GTZC);
    report.fault.code = FAULT_ILLEGAL_ACCESS;
    want_report();
}

/* PendSV has the lower priority, so the timer and the serial port can wake it. If it finds a
 * gateway half-way through an entry, the next gateway call or the next try sends the report. */
void attestation_pendsv(uint32_t exception_return)
{
    interrupts_disable();
    if (exception_return & EXC_RETURN_SECURE_STACK)
        timer_start(RETRY_CYCLES);
    else if (report_is_due)
        deliver(WIRE_CAUSE_DEADLINE);
    interrupts_enable();
}

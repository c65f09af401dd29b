/* Where entry.S and the C code meet. */
#pragma once

#include <stdint.h>

/* Calls Non-secure code unprivileged, with no Secure value left in a register. Secure interrupts
 * are enabled for as long as it runs. */
void entry_call_application(uint32_t entry, uint32_t stack_top, uint32_t stack_limit);

/* In Secure Thread mode, on an empty stack, with interrupts disabled. */
_Noreturn void attestation_main(void);
_Noreturn void attestation_fault(uint32_t exception_return);

/* From the gateways. */
void attestation_log(uint32_t destination);
void attestation_record_output(uint32_t value);

/* Exception handlers. */
void attestation_systick(void);
void attestation_illegal_access(void);
void attestation_pendsv(uint32_t exception_return);

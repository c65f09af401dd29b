/* The application's header, and the addresses of the gateways. There is no start-up code. */
#include "firmware/runtime/stm32l552/memory_map.h"

    .syntax unified
    .thumb

.macro gateway name, address
    .global \name
    .thumb_set \name, \address + 1
.endm

    gateway SECURE_log_cond_br, GATEWAY_LOG_COND_BR
    gateway SECURE_log_call, GATEWAY_LOG_CALL
    gateway SECURE_log_ret, GATEWAY_LOG_RET
    gateway SECURE_record_output_data, GATEWAY_RECORD_OUTPUT_DATA

    .section .header, "a", %progbits
    .p2align 2
    .type   application_header, %object
application_header:
    .word   NONSECURE_RAM_END, application, APPLICATION_MAGIC
    .word   __data_image, __data_start, __data_end, __zeroed_end
    .size   application_header, . - application_header

/* What an application may ask of the Secure world. `cfasim instrument` adds the other gateways. */
#pragma once

#include <stdint.h>

/* The entry point. The run ends when it returns. */
void application(void);

/* Every later report carries the value, under its signature. */
void SECURE_record_output_data(uint32_t value);

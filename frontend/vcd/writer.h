/* Writes a Value Change Dump (IEEE 1364). Changes may come a little out of order; of two at one
 * time the later counts, and one that changes nothing is left out. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { VCD_MAX_WIRES = 93, VCD_WINDOW = 1024 }; /* so that one character names a wire */

struct vcd_change {
    uint64_t time;
    uint32_t value;
    unsigned wire;
};

struct vcd_writer {
    FILE *stream;
    unsigned wire_count;
    unsigned widths[VCD_MAX_WIRES];
    uint32_t written[VCD_MAX_WIRES];
    uint64_t time;
    size_t first;
    size_t end;
    struct vcd_change waiting[VCD_WINDOW]; /* a ring, in order of time */
};

/* Then add the wires, in scopes if wanted, and call vcd_begin(). */
void vcd_start(struct vcd_writer *writer, FILE *stream, const char *module, const char *timescale);
unsigned vcd_add_wire(struct vcd_writer *writer, const char *name, unsigned width);
void vcd_enter_scope(struct vcd_writer *writer, const char *name);
void vcd_leave_scope(struct vcd_writer *writer);
/* Every wire starts at 0. */
void vcd_begin(struct vcd_writer *writer);

void vcd_set(struct vcd_writer *writer, unsigned wire, uint32_t value, uint64_t time);
void vcd_finish(struct vcd_writer *writer, uint64_t time);

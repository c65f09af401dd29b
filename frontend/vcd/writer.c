#include "frontend/vcd/writer.h"

#include <assert.h>

static char code_of(unsigned wire)
{
    return (char)('!' + wire);
}

void vcd_enter_scope(struct vcd_writer *writer, const char *name)
{
    fprintf(writer->stream, "$scope module %s $end\n", name);
}

void vcd_leave_scope(struct vcd_writer *writer)
{
    fputs("$upscope $end\n", writer->stream);
}

void vcd_start(struct vcd_writer *writer, FILE *stream, const char *module, const char *timescale)
{
    *writer = (struct vcd_writer){.stream = stream};
    fprintf(stream, "$version cfasim " CFASIM_VERSION " $end\n$timescale %s $end\n", timescale);
    vcd_enter_scope(writer, module);
}

unsigned vcd_add_wire(struct vcd_writer *writer, const char *name, unsigned width)
{
    assert(writer->wire_count < VCD_MAX_WIRES);
    unsigned wire = writer->wire_count++;
    writer->widths[wire] = width;
    fprintf(writer->stream, "$var wire %u %c %s", width, code_of(wire), name);
    if (width > 1)
        fprintf(writer->stream, " [%u:0]", width - 1);
    fputs(" $end\n", writer->stream);
    return wire;
}

/* There are millions of these lines, so each is built backwards by hand. */
static void write_value(struct vcd_writer *writer, unsigned wire, uint32_t value)
{
    char line[sizeof "b !\n" + 32];
    char *start = line + sizeof line;
    bool is_vector = writer->widths[wire] > 1;
    writer->written[wire] = value;
    *--start = '\n';
    *--start = code_of(wire);
    if (is_vector)
        *--start = ' ';
    do
        *--start = (char)('0' + (value & 1));
    while (value >>= 1);
    if (is_vector)
        *--start = 'b';
    fwrite_unlocked(start, 1, (size_t)(line + sizeof line - start), writer->stream);
}

static void pass_time(struct vcd_writer *writer, uint64_t time)
{
    if (time <= writer->time)
        return;
    writer->time = time;
    char line[sizeof "#\n" + 20];
    char *start = line + sizeof line;
    *--start = '\n';
    for (; time; time /= 10)
        *--start = (char)('0' + time % 10);
    *--start = '#';
    fwrite_unlocked(start, 1, (size_t)(line + sizeof line - start), writer->stream);
}

void vcd_begin(struct vcd_writer *writer)
{
    vcd_leave_scope(writer);
    fputs("$enddefinitions $end\n#0\n$dumpvars\n", writer->stream);
    for (unsigned wire = 0; wire < writer->wire_count; wire++)
        write_value(writer, wire, 0);
    fputs("$end\n", writer->stream);
}

static struct vcd_change *slot(struct vcd_writer *writer, size_t index)
{
    return &writer->waiting[index % VCD_WINDOW];
}

static void write_oldest(struct vcd_writer *writer)
{
    struct vcd_change change = *slot(writer, writer->first++);
    for (size_t i = writer->first; i < writer->end && slot(writer, i)->time == change.time; i++)
        if (slot(writer, i)->wire == change.wire)
            return;
    if (writer->written[change.wire] == change.value)
        return;
    pass_time(writer, change.time);
    write_value(writer, change.wire, change.value);
}

void vcd_set(struct vcd_writer *writer, unsigned wire, uint32_t value, uint64_t time)
{
    if (writer->end - writer->first == VCD_WINDOW)
        write_oldest(writer);
    size_t index = writer->end++;
    for (; index > writer->first && slot(writer, index - 1)->time > time; index--)
        *slot(writer, index) = *slot(writer, index - 1);
    *slot(writer, index) = (struct vcd_change){time, value, wire};
}

void vcd_finish(struct vcd_writer *writer, uint64_t time)
{
    while (writer->first < writer->end)
        write_oldest(writer);
    pass_time(writer, time);
}

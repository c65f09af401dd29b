#include "cfa/verifier/graph/code.h"

#include <stdlib.h>
#include <string.h>

#include "emu/core/bytes.h"

enum { PADDING_BYTES = 8 }; /* so that the last instruction can be read whole */

void code_load(struct code *code, const struct image *image)
{
    const struct dialect *dialect = code->dialect;
    size_t most_bytes = dialect->end - dialect->start;
    code->start = code->end = code->data_start = dialect->start;
    code->is_held = memory_new(most_bytes / 2, sizeof *code->is_held);
    for (size_t i = 0; i < image->segments.count; i++) {
        const struct segment *segment = &image->segments.items[i];
        uint64_t end = MIN((uint64_t)segment->address + segment->size, dialect->end);
        for (uint32_t at = MAX(segment->address & ~1U, dialect->start); at < end; at += 2) {
            code->is_held[code_slot(code, at)] = true;
            code->end = MAX(code->end, at + 2);
        }
    }

    size_t size = code->end - code->start;
    code->bytes = memory_new(size + PADDING_BYTES, 1);
    image_read(image, code->start, code->bytes, size);
    code->marks = memory_new(size / 2 + 1, 1);
    code->instructions = memory_new(size / 2 + 1, sizeof *code->instructions);
}

void code_free(struct code *code)
{
    for (uint32_t address = code->start; address < code->end; address += 2)
        free(code_instruction(code, address)->targets.list.items);
    free(code->instructions);
    free(code->marks);
    free(code->is_held);
    free(code->bytes);
    free(code->roots.items);
    free(code->first_source);
    free(code->sources);
}

uint16_t code_halfword(const struct code *code, uint32_t address)
{
    return code_holds(code, address) ? load_le16(code->bytes + (address - code->start)) : 0;
}

uint32_t code_word(const struct code *code, uint32_t address)
{
    uint32_t high = code->dialect->word_bytes > 2 ? code_halfword(code, address + 2) : 0;
    return high << 16 | code_halfword(code, address);
}

void code_explain(struct code *code, uint32_t address, uint32_t size)
{
    for (uint32_t offset = 0; offset < size; offset += 2)
        if (code_holds(code, address + offset))
            code->marks[code_slot(code, address + offset)] |= MARK_EXPLAINED;
}

void code_add_root(struct code *code, uint32_t address, uint8_t marks)
{
    ARRAY_PUSH(code->roots, (struct root){address, marks});
}

const struct instruction *code_previous(const struct code *code, const struct instruction *after)
{
    if (!code_has_mark(code, after->address, MARK_LEADER))
        return code_instruction(code, after->address - after->previous_size);

    const struct block *blocks = code->graph->blocks.items;
    const uint32_t *first =
        &code->first_source[graph_block_at(code->graph, after->address) - blocks];
    if (first[1] - first[0] != 1 || code_has_mark(code, after->address, MARK_SURE_ENTRY))
        return NULL;
    return code_instruction(code, blocks[code->sources[*first]].last);
}

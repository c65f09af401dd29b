#include <stdlib.h>
#include <string.h>

#include "emu/image/format.h"

#include "emu/core/sorted.h"

/* Labels inside a function hide it from a search; it is looked for this many symbols back. */
enum { ENCLOSING_SEARCH_DEPTH = 512, LONGEST_SYMBOL = 256 };

void image_add_symbol(struct image *image, const char *name, uint32_t address, uint32_t size,
                      bool is_function)
{
    ARRAY_PUSH(image->symbols, (struct symbol){.name = memory_printf("%.*s", LONGEST_SYMBOL, name),
                                               .address = address,
                                               .size = size,
                                               .is_function = is_function,
                                               .file = (uint32_t)image->files.count - 1});
}

static int compare_symbols(const void *left, const void *right)
{
    const struct symbol *a = left;
    const struct symbol *b = right;
    if (a->address != b->address)
        return a->address < b->address ? -1 : 1;
    if (a->is_function != b->is_function)
        return a->is_function - b->is_function;
    return strcmp(b->name, a->name);
}

void image_sort_symbols(struct image *image)
{
    if (image->symbols.count)
        qsort(image->symbols.items, image->symbols.count, sizeof(struct symbol), compare_symbols);
}

const struct symbol *image_find_symbol(const struct image *image, const char *name)
{
    const struct symbol *found = NULL;
    for (size_t i = 0; i < image->symbols.count; i++) {
        const struct symbol *symbol = &image->symbols.items[i];
        if (strcmp(symbol->name, name) == 0 && (!found || symbol->file > found->file))
            found = symbol;
    }
    return found;
}

const struct symbol *image_symbol_at(const struct image *image, uint32_t address)
{
    size_t after = SORTED_COUNT_UP_TO(image->symbols, address, address);
    const struct symbol *label = NULL;
    bool passed_sized_symbol = false;
    for (size_t back = 1; back <= MIN(after, ENCLOSING_SEARCH_DEPTH); back++) {
        const struct symbol *symbol = &image->symbols.items[after - back];
        if (address - symbol->address < symbol->size)
            return symbol;
        passed_sized_symbol |= symbol->size != 0;
        if (!label && !passed_sized_symbol && symbol->name[0] != '$')
            label = symbol;
    }
    /* A symbol without a size reaches to the next one, as far as the image has content. One
     * that lies outside that is a number, such as a section's size. */
    if (label && label->address != address &&
        !(image_covers(image, address, 1) && image_covers(image, label->address, 1)))
        return NULL;
    return label;
}

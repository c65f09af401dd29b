#include "tests/armv8m/encodings.h"

#include "emu/armv8m/decode/instruction.h"
#include "emu/core/bytes.h"
#include "emu/core/memory.h"
#include "emu/core/random.h"

/* Parts of the encoding space, by their fixed and free bits. The sparse ones are cut finer. */
static const struct {
    uint32_t fixed, free;
    unsigned weight;
} spaces[] = {
    {0x0000, 0xffff, 12},        {0x4000, 0x07ff, 3},         {0xb000, 0x0fff, 3},
    {0xe8000000, 0x17ffffff, 8}, {0xe8000000, 0x01ffffff, 4}, {0xe8c00f00, 0x001ff0ff, 1},
    {0xe8d0f000, 0x000f001f, 1}, {0xea000000, 0x01ff7fff, 8}, {0xf0000000, 0x05ff7fff, 5},
    {0xf2000000, 0x05ff7fff, 4}, {0xf3000000, 0x00ef7fdf, 2}, {0xf3200000, 0x008f0f0f, 1},
    {0xf0008000, 0x07ff7fff, 2}, {0xf8000000, 0x01ffffff, 6}, {0xf8000000, 0x017ff03f, 1},
    {0xfa00f000, 0x00ff0fff, 8}, {0xfa90f080, 0x00210f31, 1}, {0xfb000000, 0x007fff3f, 4},
    {0xfb800000, 0x007fffff, 6}, {0xfb80f0f0, 0x003f0f0f, 1}, {0xfb800000, 0x006fff0f, 1},
    {0xec000a00, 0x01fff1ff, 1}, {0xec000a00, 0x01fff10f, 2}, {0xec400a10, 0x001ff12f, 1},
    {0xee000a00, 0x00fff0ef, 8}, {0xeeb00a40, 0x004ff0af, 6}, {0xee000a10, 0x003ff180, 1},
    {0xeee10a10, 0x0010f000, 1}, {0xfe000a00, 0x00fff0ef, 2}, {0xfeb80a40, 0x0047f0af, 1},
    {0xf3808000, 0x000f0c00, 1}, {0xf3ef8000, 0x00000f00, 1}, {0xf3bf8f0f, 0x00000070, 1},
};

uint32_t random_encoding(uint64_t *seed)
{
    for (;;) {
        uint32_t i = random_below(seed, COUNT_OF(spaces));
        uint32_t encoding = spaces[i].fixed | ((uint32_t)random_next(seed) & spaces[i].free);
        if (random_below(seed, 12) < spaces[i].weight &&
            (encoding > UINT16_MAX || !thumb_is_wide(encoding)))
            return encoding;
    }
}

void store_encoding(uint8_t *bytes, uint32_t encoding)
{
    if (encoding > UINT16_MAX)
        store_le32(bytes, rotate_right(encoding, 16));
    else
        store_le16(bytes, (uint16_t)encoding);
}

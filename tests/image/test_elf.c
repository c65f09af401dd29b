/* ELF files laid out as TI's and Arm's own linkers lay them out. Those of gcc and clang are what
 * every other test runs. */
#include <elf.h>

#include "emu/image/image.h"
#include "tests/support/test.h"

enum { MOST_SEGMENTS = 5 };

struct file {
    Elf32_Ehdr header;
    uint8_t payload[16];
    Elf32_Phdr segments[MOST_SEGMENTS]; /* both linkers put the table after the data */
};

#define PAYLOAD(offset) (offsetof(struct file, payload) + (offset))

static struct image load(struct file *file, Elf32_Half machine)
{
    file->header = (Elf32_Ehdr){
        .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT},
        .e_type = ET_EXEC,
        .e_machine = machine,
        .e_version = EV_CURRENT,
        .e_phoff = offsetof(struct file, segments),
        .e_ehsize = sizeof(Elf32_Ehdr),
        .e_phentsize = sizeof(Elf32_Phdr),
        .e_phnum = MOST_SEGMENTS,
    };
    memcpy(file->payload, "abcdefghijklmnop", sizeof file->payload);
    struct image image = {0};
    struct error error;
    assert_ok(image_load_bytes(&image, "firmware.out", (uint8_t *)file, sizeof *file, &error),
              error);
    return image;
}

static void assert_holds(const struct image *image, uint32_t address, const char *expected)
{
    char bytes[17] = "";
    assert_true(image_read(image, address, (uint8_t *)bytes, sizeof bytes - 1));
    assert_string_equal(bytes, expected);
}

TEST(empty_segments_are_skipped_and_each_vector_may_have_its_own)
{
    struct file file = {.segments = {
                            {PT_LOAD, PAYLOAD(0), 0x0120, 0x0120, 0, 2, PF_R | PF_W, 1},
                            {PT_LOAD, PAYLOAD(0), 0xe000, 0xe000, 8, 8, PF_R | PF_X, 2},
                            {PT_LOPROC, PAYLOAD(0), 0, 0, 8, 0, 0, 4},
                            {PT_LOAD, PAYLOAD(8), 0xfffa, 0xfffa, 2, 2, PF_R, 2},
                            {PT_LOAD, PAYLOAD(10), 0xfffe, 0xfffe, 2, 2, PF_R, 2},
                        }};
    struct image image = load(&file, EM_MSP430);
    assert_int_equal(image.board, BOARD_ACFA);
    assert_false(image_covers(&image, 0, 0x0800));
    assert_holds(&image, 0xe000, "abcdefgh");
    assert_holds(&image, 0xfffa, "ij");
    assert_holds(&image, 0xfffe, "kl");
    image_free(&image);
}

TEST(data_goes_to_its_load_address_and_zeroed_memory_nowhere)
{
    struct file file = {.segments = {
                            {PT_LOAD, PAYLOAD(0), 0x08040000, 0x08040000, 8, 0x800, PF_X, 8},
                            {PT_LOAD, PAYLOAD(8), 0x20018000, 0x08040008, 4, 0x400, PF_W, 8},
                        }};
    struct image image = load(&file, EM_ARM);
    assert_int_equal(image.board, BOARD_STM32L552);
    assert_holds(&image, 0x08040000, "abcdefghijkl");
    assert_false(image_covers(&image, 0x0804000c, 0x800));
    assert_false(image_covers(&image, 0x20018000, 0x400));
    image_free(&image);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(empty_segments_are_skipped_and_each_vector_may_have_its_own),
        cmocka_unit_test(data_goes_to_its_load_address_and_zeroed_memory_nowhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

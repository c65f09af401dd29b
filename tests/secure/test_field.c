/* The Secure world's assembly for the field, run in Unicorn, against the C that libcrypto checks.
 */
#include <unicorn/unicorn.h>

#include "emu/image/image.h"
#include "tests/secure/numbers.h"
#include "tests/support/test.h"

enum { FLASH = 0x0c000000, FLASH_BYTES = 0x10000, RAM = 0x30000000, RAM_BYTES = 0x1000 };

typedef void operation(struct p256_number *, const struct p256_number *,
                       const struct p256_number *);

static void check(const char *name, operation *reference)
{
    static uint8_t flash[FLASH_BYTES];
    struct image image = {0};
    struct error error;
    assert_ok(image_load(&image, BUILD_DIR "/firmware/stm32l552/secure.elf", &error), error);
    image_read(&image, FLASH, flash, sizeof flash);
    const struct symbol *function = image_find_symbol(&image, name);
    require(function, "no %s", name);

    uc_engine *cpu;
    assert_int_equal(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &cpu), UC_ERR_OK);
    uc_mem_map_ptr(cpu, FLASH, sizeof flash, UC_PROT_READ | UC_PROT_EXEC, flash);
    uc_mem_map(cpu, RAM, RAM_BYTES, UC_PROT_READ | UC_PROT_WRITE);

    uint64_t seed = 1;
    for (int i = 0; i < 10000; i++) {
        struct p256_number numbers[2];
        struct p256_number expected;
        numbers[0] = awkward_number(&seed, &p256_prime);
        numbers[1] = awkward_number(&seed, &p256_prime);
        reference(&expected, &numbers[0], &numbers[1]);

        uint32_t out = RAM + P256_BYTES * random_below(&seed, 3);
        uc_mem_write(cpu, RAM, numbers, sizeof numbers);
        uc_reg_write(cpu, UC_ARM_REG_R0, &out);
        uc_reg_write(cpu, UC_ARM_REG_R1, &(uint32_t){RAM});
        uc_reg_write(cpu, UC_ARM_REG_R2, &(uint32_t){RAM + P256_BYTES});
        uc_reg_write(cpu, UC_ARM_REG_SP, &(uint32_t){RAM + RAM_BYTES});
        uc_reg_write(cpu, UC_ARM_REG_LR, &(uint32_t){FLASH + 1});
        assert_int_equal(uc_emu_start(cpu, function->address + 1, FLASH, 0, 0), UC_ERR_OK);
        uc_mem_read(cpu, out, numbers, P256_BYTES);
        assert_memory_equal(numbers, &expected, P256_BYTES);
    }
    uc_close(cpu);
    image_free(&image);
}

TEST(products_agree)
{
    check("p256_field_multiply", p256_field_multiply);
}

TEST(differences_agree)
{
    check("p256_field_subtract", p256_field_subtract);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_agree),
        cmocka_unit_test(differences_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

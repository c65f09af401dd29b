/* cfasim as a stranger gets it: from the Debian package, and installed from a clone. */
#include "tests/support/test.h"

static void check_applications(const char *prefix)
{
    const char *table = shell_ok("cd / && '%s/bin/cfasim' demo", scratch_path(prefix));
    assert_contains(table, "stm32l552");
    assert_string_equal(table, shell_ok("cfasim demo"));
}

static int unpack(void **state)
{
    (void)state;
    shell_ok("cpack --config " BUILD_DIR
             "/CPackConfig.cmake -B . && dpkg-deb -x cfasim_*.deb root");
    return 0;
}

TEST(the_package_names_its_libraries_and_no_path_of_the_checkout)
{
    assert_contains(shell_ok("dpkg-deb -f cfasim_*.deb Depends"), "libssl3");
    assert_string_equal(shell("grep -rlF '" SOURCE_DIR "/' root").out, "");
    shell_ok("cd root/usr/share/cfasim && ls acfa/tcb.elf stm32l552/secure.elf acfa/apps/gps.elf "
             "acfa/sdk/application.ld stm32l552/sdk/application.ld attacks/rop-chain.scenario");
    check_applications("root/usr");
}

TEST(the_example_builds_with_pkg_config_and_with_cmake)
{
    const char *example = "root/usr/share/doc/cfasim/examples/embed";
    shell_ok("export PKG_CONFIG_PATH=$(dirname $(find $PWD/root -name cfasim.pc));"
             "cc %s/embed.c $(pkg-config --cflags --libs cfasim) -o embed "
             "-Wl,-rpath,$(pkg-config --variable libdir cfasim)",
             example);
    assert_contains(shell_ok("./embed"), "accepted: 2000 counts/s");
    shell_ok(
        "cmake -G Ninja -S %s -B built -DCMAKE_PREFIX_PATH=$PWD/root/usr && cmake --build built",
        example);
    assert_contains(shell_ok("built/embed stm32l552"), "accepted: 2000 counts/s");
    assert_string_equal(
        shell("nm -D --defined-only $(find root -name libcfasim.so) | grep -v ' cfasim_'").out, "");
}

static const char *complete(const char *line)
{
    return shell_ok("bash -c '. root/usr/share/bash-completion/completions/cfasim; COMP_WORDS=(%s);"
                    "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _cfasim; echo ${COMPREPLY[*]}'",
                    line);
}

TEST(the_manual_and_the_completion_know_the_commands)
{
    const char *page = shell_ok("zcat -f root/usr/share/man/man1/cfasim.1*");
    assert_contains(page, ".SS \"cfasim sweep");
    assert_contains(page, "\\-\\-slice\\-bytes");

    assert_string_equal(complete("cfasim r"), "replay run\n");
    assert_string_equal(complete("cfasim help sw"), "sweep\n");
    assert_string_equal(complete("cfasim run a.elf --sli"), "--slice-bytes\n");
    assert_string_equal(complete("cfasim run --app g"), "geiger gps\n");
    assert_string_equal(complete("cfasim attack rop"), "rop-chain\n");
    assert_string_equal(complete("cfasim run --out \"\""), "\n");
}

/* It builds everything again, and so runs only where CFASIM_TEST_CLONE is set. */
TEST(an_install_from_a_clone_outlives_the_clone)
{
    if (!getenv("CFASIM_TEST_CLONE"))
        skip();
    shell_ok("git clone -q file://" SOURCE_DIR " clone && cd clone &&"
             "make CMAKE_FLAGS=-DCFASIM_TESTS=OFF && cmake --install build --prefix ../prefix &&"
             "cd .. && rm -rf clone");
    check_applications("prefix");
    shell_ok(
        "echo 'void application(void) {}' >own.c && prefix/bin/cfasim build own.c --out own.elf"
        "&& prefix/bin/cfasim run own.elf && prefix/bin/cfasim attack rop-chain");
}

int main(void)
{
    if (!IS_RELEASE || !have_program("dpkg-shlibdeps"))
        return TEST_SKIPPED;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_package_names_its_libraries_and_no_path_of_the_checkout),
        cmocka_unit_test(the_example_builds_with_pkg_config_and_with_cmake),
        cmocka_unit_test(the_manual_and_the_completion_know_the_commands),
        cmocka_unit_test(an_install_from_a_clone_outlives_the_clone),
    };
    return cmocka_run_group_tests(tests, unpack, NULL);
}

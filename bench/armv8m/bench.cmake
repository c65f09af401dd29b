set(workload ${CMAKE_CURRENT_LIST_DIR}/workload)
add_custom_command(OUTPUT armv8m_workload.bin
    COMMAND ${ARM_CC} -mcpu=cortex-m33 -O2 -Wall -Wextra -ffreestanding -nostdlib
            -T ${workload}/workload.ld ${workload}/start.S ${workload}/workload.c
            -o armv8m_workload.elf
    COMMAND arm-none-eabi-objcopy -O binary armv8m_workload.elf armv8m_workload.bin
    DEPENDS ${workload}/workload.ld ${workload}/start.S ${workload}/workload.c VERBATIM)
target_sources(bench_armv8m PRIVATE armv8m_workload.bin)

pkg_check_modules(UNICORN REQUIRED IMPORTED_TARGET unicorn)
target_link_libraries(bench_armv8m PRIVATE PkgConfig::UNICORN)

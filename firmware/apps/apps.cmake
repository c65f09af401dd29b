# The six applications for both boards: BOARD/apps/NAME-O0.elf, -O2 and -Os. NAME.elf is the one
# at -Os, and BOARD/subpaths/NAME.txt holds sub-paths for it.

set(apps_dir ${CMAKE_CURRENT_LIST_DIR})

foreach(board acfa stm32l552)
    foreach(name ultrasonic temperature syringe geiger mouse gps)
        set(stem ${board}/apps/${name})
        foreach(level 0 2 s)
            set(image ${FIRMWARE_DIR}/${stem}-O${level}.elf)
            cmake_language(CALL ${board}_application ${image} LEVEL ${level}
                           SOURCES ${apps_dir}/${name}.c)
            bundle_add(${stem}-O${level}.elf ${image})
        endforeach()
        bundle_add(${stem}.elf ${FIRMWARE_DIR}/${stem}-Os.elf)
    endforeach()
    file(GLOB subpaths CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/traces/subpaths/${board}/*.txt)
    bundle_add_files(${board}/subpaths ${subpaths})
    bundle_add_files(${board}/sdk ${apps_dir}/board_${board}.h)
endforeach()
bundle_add_files(sdk ${apps_dir}/board.h ${apps_dir}/wiring.h)

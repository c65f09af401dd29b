# The six applications for both boards: BOARD/apps/NAME-O0.elf, -O2 and -Os. NAME.elf is the one
# at -Os.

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
    bundle_add_files(${board}/sdk ${apps_dir}/board_${board}.h)
endforeach()
bundle_add_files(sdk ${apps_dir}/board.h ${apps_dir}/wiring.h)

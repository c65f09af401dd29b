# The vulnerable pump for both boards, as BOARD/attacks/pump.elf, and the scenarios, as attacks/.

set(attacks_dir ${CMAKE_CURRENT_LIST_DIR})

foreach(board acfa stm32l552)
    set(image ${FIRMWARE_DIR}/${board}/attacks/pump.elf)
    cmake_language(CALL ${board}_application ${image} LEVEL s
                   SOURCES ${attacks_dir}/pump.c ${attacks_dir}/routines.S)
    bundle_add(${board}/attacks/pump.elf ${image})
endforeach()

file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/traces/attacks/*.scenario)
bundle_add_files(attacks ${scenarios})

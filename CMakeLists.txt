cmake_minimum_required(VERSION 3.21)
project(cfasim VERSION 0.1.0 LANGUAGES C ASM
        DESCRIPTION "MSP430 and Cortex-M33 emulator for control-flow attestation")

option(CFASIM_WERROR "Treat compiler warnings as errors" OFF)
option(CFASIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CFASIM_TESTS "Build the tests and benchmarks" ON)
option(CFASIM_FUZZ "Instrument for libFuzzer; needs clang" OFF)
option(CFASIM_COVERAGE "Count which lines of libcfasim run" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS emu/*.c peripherals/*.c cfa/*.c speccfa/*.c)
add_library(libcfasim STATIC ${library_sources})
set_target_properties(libcfasim PROPERTIES OUTPUT_NAME cfasim POSITION_INDEPENDENT_CODE ON
                      C_VISIBILITY_PRESET hidden)
target_include_directories(libcfasim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(libcfasim PUBLIC PkgConfig::LIBRARY_DEPENDENCIES m ${CMAKE_DL_LIBS})
# Each handler is a jump's target, and is fetched quickest from the start of a cache line.
set_source_files_properties(emu/msp430/handlers.c PROPERTIES COMPILE_OPTIONS -falign-functions=64)
if(CFASIM_SANITIZE)
    # UBSan would take a minute over these hundreds of copies of what it checks in execute.c.
    set_source_files_properties(emu/msp430/handlers.c PROPERTIES COMPILE_OPTIONS -fno-sanitize=undefined)
endif()
if(CFASIM_COVERAGE)
    target_compile_options(libcfasim PRIVATE --coverage -O1 -fprofile-update=single)
    target_link_options(libcfasim INTERFACE --coverage)
endif()

add_subdirectory(firmware)
add_subdirectory(frontend)
include(cmake/Install.cmake)

if(CFASIM_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
endif()

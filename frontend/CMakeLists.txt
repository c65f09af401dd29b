# The cfasim command. Each file in cli/commands defines `command_NAME`, and so adds a command.

file(GLOB command_files CONFIGURE_DEPENDS cli/commands/*.c)
set(command_list "")
foreach(command_file ${command_files})
    get_filename_component(name ${command_file} NAME_WE)
    string(APPEND command_list "COMMAND(${name})\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/command_list.inc CONTENT "${command_list}")

file(GLOB_RECURSE frontend_sources CONFIGURE_DEPENDS cli/*.c gdb/*.c link/*.c report/*.c sweep/*.c
     vcd/*.c)
list(FILTER frontend_sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(frontend STATIC ${frontend_sources})
target_include_directories(frontend PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(frontend PUBLIC bundle PkgConfig::JANSSON Threads::Threads)
include(gui/gui.cmake)

add_executable(cfasim cli/main.c)
target_link_libraries(cfasim PRIVATE frontend)
set_target_properties(cfasim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Builds firmware for the acfa board with clang and lld. `cfasim build` uses the same flag files,
# linker script and objects, from the bundle.

find_program(MSP430_CC NAMES clang clang-14 REQUIRED)
find_program(MSP430_LD NAMES ld.lld ld.lld-14 REQUIRED)
set(ACFA_RUNTIME ${CMAKE_CURRENT_LIST_DIR} CACHE INTERNAL "")
set(ACFA_SDK ${FIRMWARE_DIR}/acfa/sdk CACHE INTERNAL "")

# acfa_compile(OBJECTS FOLDER SOURCES file... [FLAGS flag...]): lists the objects in OBJECTS.
function(acfa_compile objects_variable folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "SOURCES;FLAGS")
    set(warnings -Wall -Wextra -Wconversion)
    if(CFASIM_WERROR)
        list(APPEND warnings -Werror)
    endif()
    file(MAKE_DIRECTORY ${folder})
    set(objects "")
    foreach(source ${arg_SOURCES})
        file(RELATIVE_PATH relative ${PROJECT_SOURCE_DIR} ${source})
        string(MAKE_C_IDENTIFIER ${relative} name)
        set(object ${folder}/${name}.o)
        add_custom_command(OUTPUT ${object}
            COMMAND ${MSP430_CC} @${ACFA_RUNTIME}/compile.flags ${warnings}
                    -I${PROJECT_SOURCE_DIR} -I${ACFA_RUNTIME} -fdebug-compilation-dir=.
                    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/= ${arg_FLAGS}
                    -MD -MF ${object}.d -c ${source} -o ${object}
            DEPENDS ${source} ${ACFA_RUNTIME}/compile.flags
            DEPFILE ${object}.d
            COMMENT "Compiling ${relative} for acfa" VERBATIM)
        list(APPEND objects ${object})
    endforeach()
    set(${objects_variable} ${objects} PARENT_SCOPE)
endfunction()

# acfa_link(OUTPUT SCRIPT OBJECT...)
function(acfa_link output script)
    add_custom_command(OUTPUT ${output}
        COMMAND ${MSP430_LD} @${ACFA_RUNTIME}/link.flags -T ${script} ${ARGN} -o ${output}
        DEPENDS ${script} ${ARGN} ${ACFA_RUNTIME}/link.flags VERBATIM)
endfunction()

# acfa_application(OUTPUT.elf LEVEL 0|2|s SOURCES file... [FLAGS flag...]): paths are absolute.
function(acfa_application output)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "LEVEL" "SOURCES;FLAGS")
    acfa_compile(objects ${output}.objects SOURCES ${arg_SOURCES} FLAGS -O${arg_LEVEL} ${arg_FLAGS})
    acfa_link(${output} ${ACFA_RUNTIME}/application.ld ${objects} ${ACFA_SDK}/runtime.o)
endfunction()

file(GLOB runtime_sources CONFIGURE_DEPENDS ${ACFA_RUNTIME}/*.[cS])
acfa_compile(runtime_objects ${ACFA_SDK}/objects SOURCES ${runtime_sources} FLAGS -Os)
add_custom_command(OUTPUT ${ACFA_SDK}/runtime.o
    COMMAND ${MSP430_LD} -r ${runtime_objects} -o ${ACFA_SDK}/runtime.o
    DEPENDS ${runtime_objects} VERBATIM)

file(GLOB runtime_files CONFIGURE_DEPENDS
     ${ACFA_RUNTIME}/*.h ${ACFA_RUNTIME}/*.flags ${ACFA_RUNTIME}/*.ld)
bundle_add_files(acfa/sdk ${ACFA_SDK}/runtime.o ${runtime_files})

# Builds the stm32l552's Secure world, and applications for its Non-secure world, with
# arm-none-eabi-gcc. `cfasim build` uses the same flag files, script and runtime, from the bundle.

find_program(ARM_CC arm-none-eabi-gcc REQUIRED)
set(STM32L552_RUNTIME ${PROJECT_SOURCE_DIR}/firmware/runtime/stm32l552 CACHE INTERNAL "")
set(STM32L552_DIR ${FIRMWARE_DIR}/stm32l552 CACHE INTERNAL "")
set(secure_dir ${CMAKE_CURRENT_LIST_DIR})
set(crypto_dir ${PROJECT_SOURCE_DIR}/firmware/crypto)

# Two host programs. They take sources rather than libcfasim, so that a change to the emulator
# does not rebuild the firmware.
file(GLOB tool_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cfa/instrument/*.c)
foreach(name encoding error file memory text)
    list(APPEND tool_sources ${PROJECT_SOURCE_DIR}/emu/core/${name}.c)
endforeach()
set(p256_sources ${crypto_dir}/p256.c ${crypto_dir}/p256_invert.c ${crypto_dir}/p256_number.c)
add_library(secure_tools STATIC ${tool_sources} ${p256_sources})
target_include_directories(secure_tools PUBLIC ${PROJECT_SOURCE_DIR})
foreach(tool instrument make_tables)
    add_executable(secure_${tool} ${secure_dir}/tools/${tool}.c)
    target_link_libraries(secure_${tool} PRIVATE secure_tools)
endforeach()

# stm32l552_compile(OBJECTS FOLDER [INSTRUMENT] SOURCES file... [FLAGS flag...]): lists the objects
# in OBJECTS. INSTRUMENT applies to C; assembly is taken as it is.
function(stm32l552_compile objects_variable folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "INSTRUMENT" "" "SOURCES;FLAGS")
    set(compile ${ARM_CC} @${STM32L552_RUNTIME}/compile.flags -Wall -Wextra -Wconversion
        -I${PROJECT_SOURCE_DIR} -I${STM32L552_RUNTIME} -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=
        -fdebug-prefix-map=${PROJECT_SOURCE_DIR}/=
        -fdebug-prefix-map=${CMAKE_CURRENT_BINARY_DIR}=. ${arg_FLAGS})
    if(CFASIM_WERROR)
        list(APPEND compile -Werror)
    endif()
    file(MAKE_DIRECTORY ${folder})
    set(objects "")
    foreach(source ${arg_SOURCES})
        file(RELATIVE_PATH relative ${PROJECT_SOURCE_DIR} ${source})
        string(MAKE_C_IDENTIFIER ${relative} name)
        set(stem ${folder}/${name})
        set(first_step ${compile} -MD -MF ${stem}.d -MT ${stem}.o ${source})
        if(arg_INSTRUMENT AND source MATCHES "\\.c$")
            set(steps COMMAND ${first_step} -S -o ${stem}.s
                      COMMAND secure_instrument ${stem}.s ${stem}.instrumented.s
                      COMMAND ${compile} -g0 -c ${stem}.instrumented.s -o ${stem}.o
                      DEPENDS secure_instrument)
        else()
            set(steps COMMAND ${first_step} -c -o ${stem}.o)
        endif()
        add_custom_command(OUTPUT ${stem}.o ${steps}
            DEPENDS ${source} ${STM32L552_RUNTIME}/compile.flags DEPFILE ${stem}.d
            COMMENT "Compiling ${relative} for stm32l552" VERBATIM)
        list(APPEND objects ${stem}.o)
    endforeach()
    set(${objects_variable} ${objects} PARENT_SCOPE)
endfunction()

# stm32l552_link(OUTPUT SCRIPT OBJECT...)
function(stm32l552_link output script)
    add_custom_command(OUTPUT ${output}
        COMMAND ${ARM_CC} @${STM32L552_RUNTIME}/link.flags -T ${script} ${ARGN} -o ${output}
        DEPENDS ${script} ${ARGN} ${STM32L552_RUNTIME}/link.flags VERBATIM)
endfunction()

# stm32l552_application(OUTPUT.elf LEVEL 0|2|s SOURCES file... [FLAGS flag...]): paths are absolute.
function(stm32l552_application output)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "LEVEL" "SOURCES;FLAGS")
    stm32l552_compile(objects ${output}.objects INSTRUMENT SOURCES ${arg_SOURCES}
                      FLAGS -O${arg_LEVEL} ${arg_FLAGS})
    stm32l552_link(${output} ${STM32L552_RUNTIME}/application.ld ${objects}
                   ${STM32L552_DIR}/sdk/runtime.o)
endfunction()

# The Non-secure runtime, instrumented once.
file(GLOB runtime_sources CONFIGURE_DEPENDS ${STM32L552_RUNTIME}/*.[cS])
stm32l552_compile(runtime_objects ${STM32L552_DIR}/sdk/objects INSTRUMENT
                  SOURCES ${runtime_sources} FLAGS -Os)
add_custom_command(OUTPUT ${STM32L552_DIR}/sdk/runtime.o
    COMMAND ${ARM_CC} -nostdlib -r ${runtime_objects} -o ${STM32L552_DIR}/sdk/runtime.o
    DEPENDS ${runtime_objects} VERBATIM)
file(GLOB runtime_files CONFIGURE_DEPENDS
     ${STM32L552_RUNTIME}/*.h ${STM32L552_RUNTIME}/*.flags ${STM32L552_RUNTIME}/*.ld)
bundle_add_files(stm32l552/sdk ${STM32L552_DIR}/sdk/runtime.o ${runtime_files})

# The Secure world.
set(objects_dir ${STM32L552_DIR}/secure.objects)
add_custom_command(OUTPUT ${objects_dir}/tables.o
    COMMAND secure_make_tables ${objects_dir}/tables.s
    COMMAND ${ARM_CC} -mcpu=cortex-m33 -c ${objects_dir}/tables.s -o ${objects_dir}/tables.o
    DEPENDS secure_make_tables COMMENT "Making the P-256 tables" VERBATIM)
file(GLOB secure_sources CONFIGURE_DEPENDS ${secure_dir}/*.[cS])
foreach(name ecdsa.c hmac.c p256_field_m33.S sha256.c sha256_compress.c)
    list(APPEND secure_sources ${crypto_dir}/${name})
endforeach()
stm32l552_compile(secure_objects ${objects_dir}
    SOURCES ${secure_sources} ${p256_sources} ${STM32L552_RUNTIME}/string.c
            ${PROJECT_SOURCE_DIR}/speccfa/software_log.c
    FLAGS -O2 -mfloat-abi=soft)
stm32l552_link(${STM32L552_DIR}/secure.elf ${secure_dir}/secure.ld ${secure_objects}
               ${objects_dir}/tables.o)
bundle_add(stm32l552/secure.elf ${STM32L552_DIR}/secure.elf)

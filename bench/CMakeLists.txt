# Each folder NAME is the program bench_NAME, and NAME/bench.cmake adds whatever else it needs.
# The target `bench` builds them all and runs them one after another.

file(GLOB benchmarks CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */main.c)
list(TRANSFORM benchmarks REPLACE "/.*" "")

foreach(name ${benchmarks})
    file(GLOB sources CONFIGURE_DEPENDS ${name}/*.c)
    add_executable(bench_${name} EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(bench_${name} PRIVATE frontend)
    target_compile_definitions(bench_${name} PRIVATE
        SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")
    add_dependencies(bench_${name} cfasim)
    include(${name}/bench.cmake OPTIONAL)
    list(APPEND runs COMMAND bench_${name})
endforeach()
add_custom_target(bench ${runs} COMMAND true USES_TERMINAL)

# Each AREA/test_NAME.c is one CMocka program, the CTest test AREA.NAME. The other sources of an
# area are shared by its tests, and AREA/area.cmake adds whatever else they need.

pkg_check_modules(TEST_DEPENDENCIES REQUIRED IMPORTED_TARGET cmocka zlib)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC frontend PkgConfig::TEST_DEPENDENCIES)
target_compile_definitions(test_support PUBLIC
    SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
list(TRANSFORM areas REPLACE "/.*" "")
list(REMOVE_DUPLICATES areas)

foreach(area ${areas})
    file(GLOB test_sources CONFIGURE_DEPENDS ${area}/test_*.c)
    file(GLOB shared_sources CONFIGURE_DEPENDS ${area}/*.c)
    list(REMOVE_ITEM shared_sources ${test_sources})
    add_library(tests_${area} INTERFACE)
    target_link_libraries(tests_${area} INTERFACE test_support)
    if(shared_sources)
        add_library(shared_${area} STATIC ${shared_sources})
        target_link_libraries(shared_${area} PUBLIC test_support)
        target_link_libraries(tests_${area} INTERFACE shared_${area})
    endif()

    foreach(source ${test_sources})
        get_filename_component(name ${source} NAME_WE)
        string(REPLACE "test_" "${area}." name ${name})
        add_executable(${name} ${source})
        target_link_libraries(${name} PRIVATE tests_${area})
        add_dependencies(${name} cfasim)
        add_test(NAME ${name} COMMAND ${name})
        set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 400)
    endforeach()
    include(${area}/area.cmake OPTIONAL)
endforeach()

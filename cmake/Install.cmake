# What `cmake --install` and the Debian package hold. firmware/bundle.cmake adds the firmware,
# scenarios and linker files.

include(CMakePackageConfigHelpers)

# Users link this one, which shows only what include/cfasim.h declares.
add_library(shared_library SHARED cfa/api/cfasim.c)
target_link_libraries(shared_library PRIVATE bundle)
target_include_directories(shared_library INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(shared_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(shared_library PROPERTIES
    OUTPUT_NAME cfasim EXPORT_NAME cfasim VERSION ${PROJECT_VERSION} SOVERSION 0)

add_executable(embed examples/embed/embed.c)
target_link_libraries(embed PRIVATE shared_library)

set(generated ${PROJECT_BINARY_DIR}/generated)
add_custom_command(OUTPUT ${generated}/cfasim.1 ${generated}/cfasim.bash
    COMMAND cfasim help --format man > ${generated}/cfasim.1
    COMMAND cfasim help --format bash > ${generated}/cfasim.bash
    DEPENDS cfasim)
add_custom_target(product ALL DEPENDS shared_library ${generated}/cfasim.1 ${generated}/cfasim.bash)

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/cfasim.pc.in ${generated}/cfasim.pc @ONLY)
write_basic_package_version_file(${generated}/cfasim-config-version.cmake
    COMPATIBILITY AnyNewerVersion)

install(TARGETS cfasim)
install(TARGETS shared_library EXPORT cfasim-config)
install(EXPORT cfasim-config NAMESPACE cfasim:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cfasim)
install(FILES ${generated}/cfasim-config-version.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cfasim)
install(FILES ${generated}/cfasim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES include/cfasim.h TYPE INCLUDE)
install(FILES ${generated}/cfasim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/cfasim.bash RENAME cfasim
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY traces/stimuli DESTINATION ${CMAKE_INSTALL_DATADIR}/cfasim)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cfasim developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs attested firmware on models of the two SpecCFA prototypes, replays attacks and measures logs.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION embedded)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The window and --lockstep load their libraries when they are used; `build` runs the compilers.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libsdl2-2.0-0, libsdl2-ttf-2.0-0, libsdl2-image-2.0-0, fonts-dejavu-core, libunicorn2")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang, lld, gcc-arm-none-eabi, gdb-multiarch, mspdebug")
include(CPack)

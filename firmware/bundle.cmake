# The files that are embedded in the program; emu/image/bundle.h finds them by name.

# Where firmware is built to, by its name in the bundle.
set(FIRMWARE_DIR ${PROJECT_BINARY_DIR}/firmware CACHE INTERNAL "")

# bundle_add(NAME FILE): FILE is an absolute path, to a source or to the output of a custom command
# in this folder's scope.
function(bundle_add name file)
    set_property(GLOBAL APPEND PROPERTY bundle_names ${name})
    set_property(GLOBAL PROPERTY bundle_file_${name} ${file})
endfunction()

# bundle_add_files(PREFIX FILE...): each under PREFIX/ and its own file name.
function(bundle_add_files prefix)
    foreach(file ${ARGN})
        get_filename_component(name ${file} NAME)
        bundle_add(${prefix}/${name} ${file})
    endforeach()
endfunction()

# Makes the library `bundle` of all that was added, and installs copies for users to start from.
function(bundle_finish)
    get_property(names GLOBAL PROPERTY bundle_names)
    list(SORT names)
    set(index 0)
    foreach(name ${names})
        get_property(file GLOBAL PROPERTY bundle_file_${name})
        list(APPEND files ${file})
        string(APPEND rows "FILE ${index}, \"${name}\", \"${file}\"\n")
        get_filename_component(folder ${name} DIRECTORY)
        get_filename_component(leaf ${name} NAME)
        install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/cfasim/${folder} RENAME ${leaf})
        math(EXPR index "${index} + 1")
    endforeach()

    set(source ${FIRMWARE_DIR}/bundle.S)
    configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/bundle.S.in ${source} @ONLY)
    set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${files}")
    add_library(bundle_files STATIC ${source})
    add_library(bundle INTERFACE)
    target_link_libraries(bundle INTERFACE libcfasim bundle_files)
endfunction()

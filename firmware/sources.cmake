# The firmware's source text, as source/firmware/..., so that the window needs no checkout.

file(GLOB_RECURSE firmware_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${CMAKE_CURRENT_LIST_DIR}/*.[chS] ${PROJECT_SOURCE_DIR}/speccfa/software_log.[ch])
foreach(source ${firmware_sources})
    bundle_add(source/${source} ${PROJECT_SOURCE_DIR}/${source})
endforeach()

# Adds the window to `frontend`. It needs only SDL's headers: sdl.c loads the libraries.

option(CFASIM_GUI "Build the window if SDL2 is installed" ON)
set(CFASIM_HAS_GUI OFF CACHE INTERNAL "")
if(CFASIM_GUI)
    pkg_check_modules(SDL sdl2>=2.0.22 SDL2_ttf>=2.0.18 SDL2_image)
endif()

if(CFASIM_GUI AND SDL_FOUND)
    set(CFASIM_HAS_GUI ON CACHE INTERNAL "")
    file(GLOB_RECURSE gui_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
    list(FILTER gui_sources EXCLUDE REGEX "/absent\\.c$")
    target_sources(frontend PRIVATE ${gui_sources})
    target_include_directories(frontend SYSTEM PRIVATE ${SDL_INCLUDE_DIRS})
else()
    message(STATUS "Building without the window")
    target_sources(frontend PRIVATE ${CMAKE_CURRENT_LIST_DIR}/absent.c)
endif()

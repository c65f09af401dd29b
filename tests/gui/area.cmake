if(NOT CFASIM_HAS_GUI)
    set_tests_properties(gui.window gui.screenshot PROPERTIES DISABLED ON)
endif()

pkg_check_modules(UNICORN REQUIRED IMPORTED_TARGET unicorn)
target_link_libraries(instrument.results PRIVATE PkgConfig::UNICORN)

# The libraries that libcfasim and the command need. cmake/packages.txt names Debian's packages.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(LIBRARY_DEPENDENCIES REQUIRED IMPORTED_TARGET libelf libdw libcrypto capstone)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

# Builds against an installed cfasim.
cmake_minimum_required(VERSION 3.21)
project(embed C)
find_package(cfasim REQUIRED)
add_executable(embed embed.c)
target_link_libraries(embed PRIVATE cfasim::cfasim)

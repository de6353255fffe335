cmake_minimum_required(VERSION 3.16)
project(schooling LANGUAGES CXX)

find_package(kinscope REQUIRED)
add_executable(schooling schooling.cc)
target_link_libraries(schooling PRIVATE kinscope::core)

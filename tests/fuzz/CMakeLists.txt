# The libFuzzer targets: a project of its own, which tests/fuzz/run builds with Clang.
cmake_minimum_required(VERSION 3.25)
project(kinscope_fuzz VERSION 0 LANGUAGES CXX)
include(GNUInstallDirs)

set(CMAKE_CXX_STANDARD 20)
add_compile_options(-O1 -g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
  -D_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=fuzzer,address,undefined)

get_filename_component(PROJECT_SOURCE_DIR ../.. ABSOLUTE)
add_subdirectory(${PROJECT_SOURCE_DIR}/core core)

file(GLOB targets CONFIGURE_DEPENDS *_fuzzer.cc)
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE kinscope_core)
endforeach()

# The libFuzzer targets: a project of its own, which tests/fuzz/run builds with Clang.
cmake_minimum_required(VERSION 3.25)
project(kinscope_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
add_compile_options(-O1 -g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
  -D_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=fuzzer,address,undefined)
find_package(fmt 9 REQUIRED)
find_package(TBB REQUIRED)

# Only the folders that the parsers need: the estimators take long to build with sanitizers.
get_filename_component(root ../.. ABSOLUTE)
file(GLOB sources CONFIGURE_DEPENDS
  ${root}/core/base/*.cc ${root}/core/data/*.cc ${root}/core/formula/*.cc ${root}/core/io/*.cc
  ${root}/core/stats/summary.cc)
add_library(kinscope_core STATIC ${sources})
target_include_directories(kinscope_core PUBLIC ${root})
target_compile_definitions(kinscope_core PRIVATE KINSCOPE_VERSION="fuzz")
target_link_libraries(kinscope_core PUBLIC fmt::fmt TBB::tbb)
include(${root}/core/io/dependencies.cmake)

file(GLOB targets CONFIGURE_DEPENDS *_fuzzer.cc)
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE kinscope_core)
endforeach()

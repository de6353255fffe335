cmake_minimum_required(VERSION 3.25)
project(kinscope VERSION 0.1.0 LANGUAGES CXX)

option(KINSCOPE_BUILD_APP "Build the window and the command line (needs Qt 6)" ON)
option(KINSCOPE_BUILD_TESTS "Build the tests (needs Qt 6)" ON)
option(KINSCOPE_BUILD_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)  # or such code could inline no function that is exported
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
include(GNUInstallDirs)

if(WIN32)
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN)
  add_compile_options($<IF:$<BOOL:${MSVC}>,/bigobj,-Wa$<COMMA>-mbig-obj>)
endif()
if(MSVC)
  add_compile_options(/utf-8)
else()
  # Designated initialisers leave fields at their defaults on purpose. GCC 12 raises false
  # -Wrestrict and -Wmaybe-uninitialized inside std::string and std::optional, and in a unity build
  # takes sources for headers (-Wsubobject-linkage).
  add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized;-Wno-subobject-linkage>")
endif()

# CMake 3.25 does not rerun moc when a globbed source is added, unless its stamp is gone.
function(enable_moc target)
  set_target_properties(${target} PROPERTIES AUTOMOC ON)
  file(REMOVE ${CMAKE_CURRENT_BINARY_DIR}/${target}_autogen/timestamp)
endfunction()

# In a unity build each folder compiles as one unit, as in the lint, which is several times faster.
function(group_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

add_subdirectory(core)
if(KINSCOPE_BUILD_APP)
  find_package(Qt6 6.4 REQUIRED COMPONENTS PrintSupport Svg Widgets)
  add_subdirectory(ui)
  add_subdirectory(app)
endif()
if(KINSCOPE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(KINSCOPE_BUILD_APP AND LINUX)
    add_subdirectory(tests/benchmarks)
  endif()
endif()
if(KINSCOPE_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
add_subdirectory(packaging)

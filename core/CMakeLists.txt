find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(TBB REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/core/api/[^/]*$")
add_library(kinscope_core STATIC ${sources})
group_by_folder(kinscope_core)
target_include_directories(kinscope_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(kinscope_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_compile_definitions(kinscope_core PRIVATE KINSCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(kinscope_core
  PUBLIC Eigen3::Eigen fmt::fmt
  PRIVATE Boost::headers nlohmann_json::nlohmann_json TBB::tbb)

# A folder that needs a library of its own links it in its dependencies.cmake.
file(GLOB folder_dependencies CONFIGURE_DEPENDS */dependencies.cmake)
foreach(file IN LISTS folder_dependencies)
  include(${file})
endforeach()

add_subdirectory(api)

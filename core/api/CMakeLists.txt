# The installed library. It has the whole core inside it and shows only kinscope/kinscope.h, so its
# users need none of the core's dependencies to compile, and the core's headers are free to change.
add_library(kinscope_library SHARED kinscope.cc)
target_link_libraries(kinscope_library PRIVATE kinscope_core)
target_include_directories(kinscope_library PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(kinscope_library INTERFACE cxx_std_17)
target_compile_definitions(kinscope_library PRIVATE
  KINSCOPE_RESOURCES="${CMAKE_INSTALL_FULL_DATADIR}/kinscope/resources")
set_target_properties(kinscope_library PROPERTIES
  OUTPUT_NAME kinscope EXPORT_NAME core SOVERSION 1
  VISIBILITY_INLINES_HIDDEN ON DEFINE_SYMBOL KINSCOPE_BUILDING_LIBRARY)
if(LINUX)
  target_link_options(kinscope_library PRIVATE LINKER:--exclude-libs,ALL)
endif()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/kinscope)
write_basic_package_version_file(kinscope-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS kinscope_library EXPORT kinscope)
install(EXPORT kinscope NAMESPACE kinscope:: FILE kinscope-config.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/kinscope-config-version.cmake DESTINATION ${package_folder})
install(DIRECTORY kinscope TYPE INCLUDE)

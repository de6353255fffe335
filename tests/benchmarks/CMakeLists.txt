file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(benchmarks EXCLUDE_FROM_ALL ${sources})
target_link_libraries(benchmarks PRIVATE kinscope_ui)
add_dependencies(benchmarks kinscope)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(kinscope ${sources})
target_link_libraries(kinscope PRIVATE kinscope_ui)

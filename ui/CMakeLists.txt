find_package(QCustomPlotQt6 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc *.h)
add_library(kinscope_ui STATIC ${sources})
group_by_folder(kinscope_ui)
enable_moc(kinscope_ui)
target_compile_definitions(kinscope_ui PUBLIC QCUSTOMPLOT_USE_LIBRARY)
target_link_libraries(kinscope_ui PUBLIC
  kinscope_core QCustomPlotQt6::QCustomPlotQt6 Qt6::Svg Qt6::Widgets)

# The program finds its files at ../share/kinscope, in the build tree as in an installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/kinscope)
foreach(folder docs resources)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/kinscope/${folder}
    SYMBOLIC)
endforeach()

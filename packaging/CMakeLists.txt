set(shared_folder ${CMAKE_INSTALL_DATADIR}/kinscope)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/resources DESTINATION ${shared_folder}
  COMPONENT program)
install(FILES copyright TYPE DOC COMPONENT program)
if(NOT KINSCOPE_BUILD_APP)
  return()
endif()

install(TARGETS kinscope COMPONENT program)
install(FILES kinscope.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES kinscope.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES kinscope.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/kinscope.svg
  DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Kinscope project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "measure what families pass on")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Kinscope estimates intergenerational mobility, kinship models, and effects with
twins and uncles as instruments, in a window or from the command line.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# What is loaded at run time, which dpkg-shlibdeps cannot see.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-roboto-unhinted, qt6-qpa-plugins, qt6-wayland")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/debian/compress.cmake)
string(TIMESTAMP build_date "%a, %d %b %Y 00:00:00 +0000" UTC)
configure_file(debian/changelog.in changelog @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/changelog TYPE DOC)
include(CPack)

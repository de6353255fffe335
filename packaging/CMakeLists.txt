set(shared_folder ${CMAKE_INSTALL_DATADIR}/kinscope)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/resources DESTINATION ${shared_folder})
install(FILES copyright TYPE DOC)
if(NOT KINSCOPE_BUILD_APP)
  return()
endif()

install(TARGETS kinscope)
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
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-roboto-unhinted, qt6-qpa-plugins")
set(CPACK_STRIP_FILES ON)
include(CPack)

find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

if(NOT MSVC)
  add_compile_options(-O1)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC kinscope_core Qt6::Test)

# Builds FOLDER into one program, and makes each of its NAME_test.cc files the CTest test NAME.
function(add_suites folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(NOT LINUX)
    list(FILTER sources EXCLUDE REGEX "safe_save_test")  # it forks, and sets Linux's access lists
  endif()
  add_executable(${folder}_tests ${sources})
  group_by_folder(${folder}_tests)
  enable_moc(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  list(FILTER sources INCLUDE REGEX "_test\\.cc$")
  foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    string(REGEX REPLACE "_test$" "" name ${name})
    add_test(NAME ${folder}/${name} COMMAND ${folder}_tests ${name})
    set_tests_properties(${folder}/${name} PROPERTIES
      TIMEOUT 600
      ENVIRONMENT "QTEST_DISABLE_STACK_DUMP=1;TSAN_OPTIONS=ignore_noninstrumented_modules=1")
  endforeach()
endfunction()

# Only one file holds the checkout's path, so that ccache can share the rest between checkouts.
set_source_files_properties(support/files.cc PROPERTIES
  COMPILE_DEFINITIONS KINSCOPE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# The workbook reader is tested on files from a writer that is not ours.
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
add_suites(core ${XLSXWRITER_LIBRARY})

file(GLOB audit_sources CONFIGURE_DEPENDS audit/*.cc)
add_executable(audit ${audit_sources})
group_by_folder(audit)
target_link_libraries(audit PRIVATE test_support)
add_test(NAME audit COMMAND audit --quick)

if(KINSCOPE_BUILD_APP)
  add_suites(ui kinscope_ui)
  add_dependencies(ui_tests kinscope)
  add_test(NAME install COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR}
    -DFLAGS=${CMAKE_CXX_FLAGS_RELEASE} -P ${CMAKE_CURRENT_SOURCE_DIR}/install_test.cmake)
endif()

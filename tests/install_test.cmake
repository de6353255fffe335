# Installs into a scratch prefix, and uses the program and the library from there.
# cmake -DBUILD=<build folder> -P install_test.cmake
set(scratch ${BUILD}/install-test)
set(installed ${scratch}/prefix/share/kinscope)
file(REMOVE_RECURSE ${scratch})

function(expect pattern)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output ERROR_VARIABLE output RESULT_VARIABLE status)
  if(NOT status EQUAL 0 OR NOT output MATCHES "${pattern}")
    message(FATAL_ERROR "${ARGN} ended with ${status} and printed:\n${output}")
  endif()
endfunction()

expect("kinscope.h" ${CMAKE_COMMAND} --install ${BUILD} --prefix ${scratch}/prefix)
expect("Country A" ${scratch}/prefix/bin/kinscope run ${installed}/resources/examples/two-countries.kinscope)
expect("Build files" ${CMAKE_COMMAND} -S ${installed}/docs/library-example -B ${scratch}/example
  -G Ninja -DCMAKE_PREFIX_PATH=${scratch}/prefix "-DCMAKE_CXX_FLAGS=${FLAGS}")
expect("schooling" ${CMAKE_COMMAND} --build ${scratch}/example)
# R: lm(education ~ feducation, PSID1976)
expect("753 daughters, slope 0.282428" ${scratch}/example/schooling ${installed}/resources/examples/psid1976.csv)
file(REMOVE_RECURSE ${scratch})

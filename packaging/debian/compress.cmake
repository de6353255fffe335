# Run by CPack on the staged files: Debian wants these two compressed, with no time stamp.
file(GLOB_RECURSE files ${CPACK_TEMPORARY_DIRECTORY}/kinscope.1 ${CPACK_TEMPORARY_DIRECTORY}/changelog)
execute_process(COMMAND gzip -9n ${files} COMMAND_ERROR_IS_FATAL ANY)

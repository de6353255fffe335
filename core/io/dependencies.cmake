find_package(BZip2 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(IO_LIBRARIES REQUIRED IMPORTED_TARGET
  libbrotlidec liblz4 liblzma libutf8proc libzip libzstd snappy uchardet)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
find_library(READSTAT_LIBRARY readstat REQUIRED)

target_include_directories(kinscope_core SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(kinscope_core PRIVATE
  BZip2::BZip2 EXPAT::EXPAT Iconv::Iconv ZLIB::ZLIB PkgConfig::IO_LIBRARIES ${READSTAT_LIBRARY})

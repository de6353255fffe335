#pragma once

#include <cstddef>

#include "core/data/table.h"
#include "core/io/limits.h"
#include "core/io/read_options.h"

namespace kinscope {

enum class FileFormat {
  Delimited,
  Excel,
  Stata,
  Spss,
  SpssPortable,
  Sas,
  SasTransport,
  OldExcel,
  OpenDocument,
  FixedWidth,
  Gedcom,
  Parquet,
  RData,
  Archive,  // a zip file, until its data are taken out
};

// A file's table, and how it was read.
struct Reading {
  Table table;
  FileFormat format = FileFormat::Delimited;
  ReadOptions detected;  // the user's options, with the gaps filled in
};

// Asks a reader for the whole file, as opposed to the first rows for a preview.
inline constexpr std::size_t kAllRows = kMostRows + 1;

}  // namespace kinscope

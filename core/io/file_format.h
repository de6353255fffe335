#pragma once

#include <string_view>
#include <vector>

#include "core/io/reading.h"

namespace kinscope {

// The format that a file's first bytes announce; Delimited if they announce none. For a known kind
// of file that cannot be read, throws an Error that says how to convert it.
FileFormat formatOf(std::string_view bytes);

constexpr bool isWorkbook(FileFormat format) {
  return format == FileFormat::Excel || format == FileFormat::OldExcel ||
         format == FileFormat::OpenDocument;
}

// What the names of data files usually end in: ".csv", ".dta", ...
const std::vector<std::string_view>& dataFileEndings();

// "Stata", "delimited text", ...
std::string_view formatName(FileFormat format);

}  // namespace kinscope

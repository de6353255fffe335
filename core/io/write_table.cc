#include "core/io/write_table.h"

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_writer.h"
#include "core/io/dta_writer.h"
#include "core/io/xlsx_writer.h"

namespace kinscope {

void writeTable(const Table& table, const std::filesystem::path& file, Progress& progress) {
  const std::string extension = asciiLower(pathText(file.extension()));
  if (extension == ".csv") return writeAtomically(file, csvBytes(table, progress));
  if (extension == ".dta") return writeAtomically(file, dtaBytes(table, progress));
  if (extension == ".xlsx") {
    return writeAtomically(file, xlsxBytes({{pathText(file.stem()), table}}, progress));
  }
  throw Error("The name {} does not say which format to write. End it with .csv, .dta or .xlsx.",
              inQuotes(pathText(file.filename())));
}

}  // namespace kinscope

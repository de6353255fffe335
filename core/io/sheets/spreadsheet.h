#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/reading.h"
#include "core/io/sheets/sheet_text.h"

namespace kinscope {

// An open workbook of any format.
class Spreadsheet {
 public:
  struct Sheet {
    std::string name;
    bool hidden = false;
  };

  virtual ~Spreadsheet() = default;

  // There is at least one.
  const std::vector<Sheet>& sheets() const { return sheets_; }
  // Puts the cells of a sheet into `text`. It may stop once that has more than `enoughRows`, and
  // then returns false.
  virtual bool spell(std::size_t sheet, SheetText& text, Progress& progress,
                     std::size_t enoughRows) = 0;

 protected:
  std::vector<Sheet> sheets_;
};

// The bytes must outlive the workbook.
std::unique_ptr<Spreadsheet> openXlsx(std::string_view bytes);
std::unique_ptr<Spreadsheet> openXls(std::string_view bytes);
std::unique_ptr<Spreadsheet> openOds(std::string_view bytes, Progress& progress);
std::unique_ptr<Spreadsheet> openSpreadsheet(std::string_view bytes, FileFormat format,
                                             Progress& progress);

// Reads the chosen sheet, or the first visible one that holds a table. The sheet is spelled out as
// delimited text and read as such, so that titles, ids, stray words and missing values are treated
// as in a CSV file saved from it.
Reading readSpreadsheet(std::string_view bytes, FileFormat format, const ReadOptions& options,
                        Progress& progress, std::size_t enoughRows);

}  // namespace kinscope

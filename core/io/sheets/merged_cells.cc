#include "core/io/sheets/merged_cells.h"

#include <fmt/core.h>

#include <map>

#include "core/base/text.h"
#include "core/io/csv_cursor.h"
#include "core/io/limits.h"
#include "core/io/number_text.h"
#include "core/io/sheets/workbook.h"

namespace kinscope {

void MergedCells::add(std::string_view range) {
  const std::vector<std::string> corners = split(range, ':');
  if (corners.size() != 2) return;
  const auto rowOf = [](const std::string& address) {
    return wholeNumberOr(address.substr(address.find_last_not_of("0123456789") + 1), 0);
  };
  ranges_.push_back({std::string(range), rowOf(corners[0]), columnOfAddress(corners[0]),
                     rowOf(corners[1]), columnOfAddress(corners[1])});
}

void MergedCells::add(std::size_t top, std::size_t left, std::size_t bottom, std::size_t right) {
  ranges_.push_back(
      {fmt::format("{}{}:{}{}", columnLetters(left - 1), top, columnLetters(right - 1), bottom),
       top, left, bottom, right});
}

std::string MergedCells::filledDown(std::string sheet, std::size_t packedSize) const {
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> bottoms;  // by row and column
  for (const Range& range : ranges_) {
    if (range.bottom > range.top) bottoms[{range.top, range.left}] = range.bottom;
  }
  if (bottoms.empty()) return sheet;
  struct Repeat {
    std::string_view cell;
    std::size_t bottom = 0;
  };
  std::vector<Repeat> repeats(kMostColumns + 1);
  std::string filled;
  CsvCursor cursor(sheet, 0, '\t');
  try {
    for (std::size_t row = 1; !cursor.atEnd(); ++row) {
      const bool empty = cursor.skipEmptyRecord();
      for (std::size_t column = 1; !empty; ++column) {
        const std::size_t start = cursor.offset();
        cursor.cell();
        const auto cell = std::string_view(sheet).substr(start, cursor.offset() - start);
        Repeat& repeat = repeats.at(column);
        if (const auto range = bottoms.find({row, column}); range != bottoms.end()) {
          repeat = {cell, range->second};
        }
        filled += row <= repeat.bottom && cell.empty() ? repeat.cell : cell;
        requireUnpackedSize(filled.size(), packedSize);
        if (!cursor.nextCell()) break;
        filled += '\t';
      }
      filled += '\n';
    }
  } catch (const CsvFault& fault) {
    fault.report(sheet);
  }
  return filled;
}

void MergedCells::remark(std::size_t firstRow, std::size_t lastRow, Remarks& remarks) const {
  std::vector<std::string> down, across;
  for (const Range& range : ranges_) {
    if (range.bottom < firstRow || range.top > lastRow) continue;
    if (range.bottom > range.top) down.push_back(range.name);
    if (range.right > range.left) across.push_back(range.name);
  }
  if (!down.empty()) {
    remarks.notes.push_back(fmt::format("The value of merged cells is repeated in each row of {}.",
                                        listed(down, "and", 3)));
  }
  if (!across.empty()) {
    remarks.warnings.push_back(
        fmt::format("Cells are merged across columns in {}. Only the first column has the value; "
                    "unmerge them if it belongs in the others too.",
                    listed(across, "and", 3)));
  }
}

}  // namespace kinscope

#include "core/io/sheets/sheet_text.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_writer.h"
#include "core/io/limits.h"
#include "core/io/sheets/workbook.h"

namespace kinscope {

void throwDamagedSheet(std::size_t row) {
  throw Error("The sheet is damaged at row {}. Save the workbook again.", withCommas(row));
}

void SheetText::moveTo(std::size_t row, std::size_t column) {
  if (row == 0 || column == 0 || row < row_ || (row == row_ && column <= column_)) {
    throwDamagedSheet(row);
  }
  requireTableSize(row_ = row, 0);
  requireTableSize(0, column_ = column);
}

void SheetText::putText(std::string_view text) {
  if (!trimmed(text).empty()) place(csvQuoted(text));
}

void SheetText::putNumber(double number) {
  if (!std::isfinite(number)) return putError("#NUM!");
  hasNumbers_ = true;
  std::string text = exactText(number);
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text[point] = decimalMark_;
    hasFractions_ = true;
  }
  place(text);
}

void SheetText::putSerialDate(double serial, bool countsFrom1904) {
  const bool timeOfDay = serial > 0 && serial < 1;
  if (timeOfDay || !std::isfinite(serial)) return putNumber(serial);
  hasNumbers_ = true;
  // Excel counts a 29 February 1900 that never was.
  place(dateText(serial - (countsFrom1904 ? 24'107 : serial > 0 && serial < 61 ? 25'568 : 25'569)));
}

void SheetText::putError(std::string_view error) {
  if (error != "#N/A") errors_.add(fmt::format("{} in {}", inQuotes(error), address()));
}

std::string SheetText::text() const {
  std::string padded;
  std::size_t row = 1;
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    const Line& line = lines_[i];
    const std::size_t end = i + 1 < lines_.size() ? lines_[i + 1].begin : cells_.size();
    requireUnpackedSize(padded.size() + width_ + (line.row - row), packedSize_);
    padded.append(line.row - std::exchange(row, line.row), '\n');
    padded.append(cells_, line.begin, end - line.begin).append(width_ - line.width, '\t');
  }
  return merged.filledDown(std::move(padded), packedSize_);
}

void SheetText::dropLastRow() {
  cells_.resize(lines_.back().begin);
  lines_.pop_back();
}

std::vector<std::string> SheetText::warnings() const {
  std::vector<std::string> warnings;
  if (errors_.count > 0) {
    warnings.push_back(fmt::format("{} an error and read as missing; the first is {}.",
                                   counted(errors_.count, "cell is", "cells are"), errors_.first));
  }
  if (uncomputed_.count > 0) {
    warnings.push_back(fmt::format(
        "{} no stored result and read as missing; the first is in {}. Open the workbook in a "
        "spreadsheet program and save it again.",
        counted(uncomputed_.count, "formula has", "formulas have"), uncomputed_.first));
  }
  return warnings;
}

std::string SheetText::address() const {
  return fmt::format("{}{}", columnLetters(column_ - 1), row_);
}

void SheetText::place(const std::string& cell) {
  if (row_ == 0) throwDamagedSheet(row_);
  if (lines_.empty() || lines_.back().row != row_) lines_.push_back({row_, cells_.size(), 1});
  Line& line = lines_.back();
  cells_.append(column_ - std::exchange(line.width, column_), '\t') += cell;
  width_ = std::max(width_, column_);
  requireUnpackedSize(cells_.size(), packedSize_);
}

}  // namespace kinscope

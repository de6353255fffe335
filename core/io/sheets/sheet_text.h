#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/io/sheets/merged_cells.h"

namespace kinscope {

// Spells out a sheet as lines of tab-separated cells, one line for each row.
class SheetText {
 public:
  SheetText(char decimalMark, std::size_t packedSize)
      : decimalMark_(decimalMark), packedSize_(packedSize) {}

  // The cell that the next value goes to, counted from 1. Cells come in the order of reading.
  void moveTo(std::size_t row, std::size_t column);
  void putText(std::string_view text);
  void putNumber(double number);
  // A number in a cell that shows a date: days since 1900 or 1904, as Excel counts them.
  void putSerialDate(double serial, bool countsFrom1904);
  void putTruth(bool truth) { place(truth ? "TRUE" : "FALSE"); }
  void putError(std::string_view error);
  // A formula with no stored result.
  void putUncomputed() { uncomputed_.add(address()); }

  // All rows get the same number of cells.
  std::string text() const;
  std::size_t rows() const { return lines_.size(); }
  // The number of the last row, once `skipped` rows are left out.
  std::size_t rowBeforeLast(std::size_t skipped) const {
    return skipped < rows() ? lines_[rows() - 1 - skipped].row : 0;
  }
  bool holdsTable() const { return lines_.size() >= 2 && (width_ >= 2 || hasNumbers_); }
  bool hasFractions() const { return hasFractions_; }
  void dropLastRow();
  // On the cells that could not give a value.
  std::vector<std::string> warnings() const;

  MergedCells merged;

 private:
  struct Line {
    std::size_t row;
    std::size_t begin;
    std::size_t width;
  };
  struct LostCells {
    std::size_t count = 0;
    std::string first;

    void add(const std::string& example) {
      if (count++ == 0) first = example;
    }
  };

  std::string address() const;
  void place(const std::string& cell);

  char decimalMark_;
  std::size_t packedSize_;
  std::string cells_;
  std::vector<Line> lines_;
  std::size_t width_ = 1;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  bool hasNumbers_ = false;
  bool hasFractions_ = false;
  LostCells errors_;
  LostCells uncomputed_;
};

[[noreturn]] void throwDamagedSheet(std::size_t row);

}  // namespace kinscope

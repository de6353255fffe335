#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/io/lines.h"
#include "core/io/number_text.h"
#include "core/io/read_options.h"

namespace kinscope {

// A fault in a record. The line is counted only if the fault is reported, which one that follows
// from a wrong guess at the separator or at a record's start never is.
struct CsvFault {
  std::size_t offset = 0;
  std::string problem;  // continues "Line 7 "

  [[noreturn]] void report(std::string_view text) const;
};

// Walks over delimited text, cell by cell:
//
//     do { use(cursor.cell()); } while (cursor.nextCell());
//
// A cell is quoted if it starts with a quote; any other quote is a letter. Spaces around a cell are
// no part of it. Throws CsvFault.
class CsvCursor {
 public:
  struct Cell {
    std::string_view text;  // valid until the next cell is read
    bool quoted = false;
  };

  CsvCursor(std::string_view text, std::size_t offset, char separator,
            Quoting quoting = Quoting::Doubled)
      : begin_(text.data()),
        at_(begin_ + offset),
        end_(begin_ + text.size()),
        separator_(separator),
        quoting_(quoting) {}

  std::size_t offset() const { return at_ - begin_; }
  bool atEnd() const { return at_ == end_; }

  Cell cell();

  // Reads the cell if it is a plainly spelled number; otherwise does not move. A decimal mark that
  // is also the separator counts only inside quotes.
  bool plainNumber(char decimalMark, double& value) {
    const char* after =
        scanNumber(at_, end_, decimalMark == separator_ ? '\0' : decimalMark, value);
    if (after == nullptr || !endsCell(after)) return false;
    at_ = after;
    return true;
  }

  // After a cell: steps over its separator, or else over the end of the record and returns false.
  bool nextCell() {
    if (separator_ == ' ') {
      const char* before = at_;
      skipPadding();
      if (at_ != end_ && !isLineEnd(*at_)) return at_ != before;
    }
    if (at_ == end_) return false;
    const char letter = *at_++;
    if (letter == separator_) return true;
    if (letter == '\r' && at_ != end_ && *at_ == '\n') ++at_;
    return false;
  }

  // At the start of a record: steps over it if all its cells are empty.
  bool skipEmptyRecord() { return !isDigit(*at_) && skipIfEmpty(); }
  void skipRecord();

 private:
  bool isPadding(char letter) const {
    return letter == ' ' || (letter == '\t' && separator_ != '\t');
  }
  bool endsCell(const char* at) const {
    return at == end_ || *at == separator_ || isLineEnd(*at) || (*at == '\t' && separator_ == ' ');
  }
  void skipPadding() {
    while (at_ != end_ && isPadding(*at_)) ++at_;
  }
  bool skipIfEmpty();
  bool readQuoted(std::string_view& text);
  Cell escapedCell();
  CsvFault openQuote() const;
  void requireCellSize(const char* start, const char* stop) const;

  const char* begin_;
  const char* at_;
  const char* end_;
  char separator_;
  Quoting quoting_;
  std::string unescaped_;
};

}  // namespace kinscope

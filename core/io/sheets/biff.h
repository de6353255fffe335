#pragma once

#include <string>

#include "core/io/byte_cursor.h"

namespace kinscope {

// A record of an .xls workbook, as in [MS-XLS], with those that continue it.
class BiffRecord {
 public:
  enum Type : std::uint16_t {
    kFormula = 0x06,
    kEnd = 0x0A,
    kDateSystem = 0x22,
    kPassword = 0x2F,
    kContinue = 0x3C,
    kCodePage = 0x42,
    kSheet = 0x85,
    kPackedNumbers = 0xBD,
    kRichText = 0xD6,
    kStyle = 0xE0,
    kMergedCells = 0xE5,
    kSharedStrings = 0xFC,
    kSharedText = 0xFD,
    kNumber = 0x203,
    kText = 0x204,
    kTruthOrError = 0x205,
    kFormulaText = 0x207,
    kPackedNumber = 0x27E,
    kNumberFormat = 0x41E,
    kBegin = 0x809,
  };

  // Takes the record from the stream.
  explicit BiffRecord(ByteCursor& stream);

  std::uint16_t type() const { return type_; }
  // The bytes that have not been taken.
  std::size_t left() const { return part_.rest().size() + later_.rest().size(); }
  std::uint64_t number(std::size_t size);
  // Text as UTF-8, after a length of `lengthSize` bytes. Excel 5 and 95 have a `codePage`; with
  // none, it is the Unicode of later versions.
  std::string text(std::size_t lengthSize, const std::string& codePage);

 private:
  void nextPart();
  void skip(std::size_t size);

  std::uint16_t type_;
  ByteCursor part_;
  ByteCursor later_;  // the continuing records, with their headers
};

}  // namespace kinscope

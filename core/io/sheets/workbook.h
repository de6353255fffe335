#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/io/xml_reader.h"

namespace kinscope {

// What the sheets of an .xlsx file share.
struct Workbook {
  struct Sheet {
    std::string name;
    std::string part;  // its file in the archive
    bool hidden = false;
  };

  std::vector<Sheet> sheets;
  std::vector<std::string> sharedStrings;
  std::vector<bool> dateStyles;  // by a cell's style
  bool countsFrom1904 = false;
};

Workbook readWorkbook(ZipReader& archive);

// Whether a number format shows a day, the name of a month or a year. A bare time of day is left a
// number.
bool showsDate(std::string_view code);
bool isBuiltInDate(std::size_t id);

// Characters that XML cannot hold are written as _x000D_.
std::string unescapedText(std::string_view text);

// Collects a shared or inline string from its runs, without the phonetic guides.
class RichText {
 public:
  void open(const XmlTag& tag);
  void close(std::string_view name, const std::string& text);
  std::string take();

 private:
  std::string text_;
  bool phonetic_ = false;
};

// "A" for column 0, "AA" for column 26.
std::string columnLetters(std::size_t column);

// 1 for "A7", 27 for "AA7"; 0 if there are no letters.
std::size_t columnOfAddress(std::string_view address);

}  // namespace kinscope

#include "core/base/text.h"
#include "core/io/number_text.h"
#include "core/io/sheets/spreadsheet.h"
#include "core/io/sheets/workbook.h"

namespace kinscope {
namespace {

// Follows the XML of one sheet.
class XlsxCells {
 public:
  XlsxCells(const Workbook& book, SheetText& out) : book_(book), out_(out) {}

  void open(const XmlTag& tag) {
    if (tag.is("c")) {
      openCell(tag);
    } else if (tag.is("row")) {
      const std::size_t row = wholeNumberOr(tag["r"], row_ + 1);
      if (row <= row_) throwDamagedSheet(row_);
      requireTableSize(row_ = row, 0);
      column_ = 0;
    } else if (tag.is("mergeCell")) {
      out_.merged.add(tag["ref"]);
    } else {
      hasFormula_ = hasFormula_ || tag.is("f");
      rich_.open(tag);
    }
  }

  void close(std::string_view name, const std::string& text) {
    if (name == "v") {
      value_ = text;
    } else if (name == "c") {
      putCell();
    } else {
      rich_.close(name, text);
    }
  }

 private:
  void openCell(const XmlTag& tag) {
    const std::size_t column = columnOfAddress(tag["r"]);
    out_.moveTo(row_, column_ = column != 0 ? column : column_ + 1);
    type_ = tag["t"];
    style_ = wholeNumberOr(tag["s"], 0);
    value_.clear();
    rich_.take();
    hasFormula_ = false;
  }

  void putCell() {
    if (type_ == "inlineStr") return out_.putText(rich_.take());
    if (type_ == "str" || type_ == "d") return out_.putText(unescapedText(value_));
    if (value_.empty()) {
      if (hasFormula_) out_.putUncomputed();
      return;
    }
    if (type_ == "s") {
      const std::size_t index = wholeNumberOr(trimmed(value_), book_.sharedStrings.size());
      if (index >= book_.sharedStrings.size()) throwDamagedSheet(row_);
      return out_.putText(book_.sharedStrings[index]);
    }
    if (type_ == "b") return out_.putTruth(value_ != "0" && value_ != "false");
    if (type_ == "e") return out_.putError(value_);
    const std::optional<double> number = parseNumber(value_);
    if (!number) return out_.putText(value_);
    const bool date = style_ < book_.dateStyles.size() && book_.dateStyles[style_];
    date ? out_.putSerialDate(*number, book_.countsFrom1904) : out_.putNumber(*number);
  }

  const Workbook& book_;
  SheetText& out_;
  std::size_t row_ = 0;  // of the current cell, counted from 1
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  std::string value_;
  bool hasFormula_ = false;
  RichText rich_;
};

class Xlsx final : public Spreadsheet {
 public:
  explicit Xlsx(std::string_view bytes) : archive_(bytes), book_(readWorkbook(archive_)) {
    for (const Workbook::Sheet& sheet : book_.sheets) sheets_.push_back({sheet.name, sheet.hidden});
  }

  bool spell(std::size_t sheet, SheetText& text, Progress& progress,
             std::size_t enoughRows) override {
    const std::string& part = book_.sheets[sheet].part;
    progress.begin("Reading", archive_.sizeOf(part));
    XlsxCells cells(book_, text);
    readXml(archive_, part,
            {[&](const XmlTag& tag) { cells.open(tag); },
             [&](std::string_view name, const std::string& inside) { cells.close(name, inside); },
             [&](std::size_t bytes) {
               progress.advance(bytes);
               return text.rows() <= enoughRows;
             }});
    return text.rows() <= enoughRows;
  }

 private:
  ZipReader archive_;
  Workbook book_;
};

}  // namespace

std::unique_ptr<Spreadsheet> openXlsx(std::string_view bytes) {
  return std::make_unique<Xlsx>(bytes);
}

}  // namespace kinscope

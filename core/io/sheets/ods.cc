#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/number_text.h"
#include "core/io/sheets/spreadsheet.h"
#include "core/io/xml_reader.h"

namespace kinscope {
namespace {

const std::string kOdsContent = "content.xml";

std::size_t odsCount(const XmlTag& tag, std::string_view attribute) {
  return std::clamp<std::size_t>(wholeNumberOr(tag[attribute], 1), 1, kAllRows);
}

// PT13H30M00S as a share of a day, as Excel has it.
double odsDuration(std::string_view text) {
  double days = 0;
  std::size_t start = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] < 'A') continue;
    const double perDay = text[at] == 'D'   ? 1
                          : text[at] == 'H' ? 24
                          : text[at] == 'M' ? 1440
                                            : 86'400;
    days += parseNumber(text.substr(start, at - start)).value_or(0) / perDay;
    start = at + 1;
  }
  return text.starts_with('-') ? -days : days;
}

// Follows the XML of one table. Equal rows and cells are written once, with their count.
class OdsCells {
 public:
  OdsCells(SheetText& out, std::size_t enoughRows) : out_(out), enoughRows_(enoughRows) {}

  void open(const XmlTag& tag) {
    if (aside_ > 0 || (inCell_ && paragraph_ == 0 && !tag.is("p")) || tag.is("annotation")) {
      ++aside_;  // a comment or a drawing
    } else if (inCell_) {
      openInCell(tag);
    } else if (tag.is("table-row")) {
      cells_.clear();
      column_ = 1;
      rowRepeats_ = odsCount(tag, "number-rows-repeated");
    } else if (tag.is("table-cell") || tag.is("covered-table-cell")) {
      openCell(tag);
    }
  }

  void close(std::string_view name, const std::string& text) {
    if (aside_ > 0) {
      --aside_;
    } else if (paragraph_ > 0) {
      append(text);
      --paragraph_;
    } else if (inCell_) {
      inCell_ = false;
      column_ += cell_.repeats;
      const bool filled = !cell_.value.empty() || !cell_.shown.empty() || cell_.hasFormula;
      if (filled && !covered_) cells_.push_back(std::move(cell_));
    } else if (name == "table-row") {
      putRows();
    }
  }

 private:
  struct Cell {
    std::size_t column = 0, repeats = 1;
    std::string type, value, shown;
    bool hasFormula = false;
  };

  void openCell(const XmlTag& tag) {
    inCell_ = true;
    covered_ = tag.is("covered-table-cell");
    cell_ = {column_, odsCount(tag, "number-columns-repeated"), std::string(tag["value-type"])};
    for (const char* name :
         {"value", "date-value", "time-value", "boolean-value", "string-value"}) {
      if (cell_.value.empty()) cell_.value = tag[name];
    }
    cell_.hasFormula = !tag["formula"].empty();
    if (!tag["error-value"].empty()) cell_.type = "error";
    const std::size_t down = odsCount(tag, "number-rows-spanned");
    const std::size_t across = odsCount(tag, "number-columns-spanned");
    if (down == 1 && across == 1) return;
    out_.merged.add(row_, column_, row_ + down - 1, column_ + across - 1);
  }

  void openInCell(const XmlTag& tag) {
    if (paragraph_++ > 0) append(tag.textBefore());
    if ((tag.is("p") && !cell_.shown.empty()) || tag.is("line-break")) append("\n");
    if (tag.is("tab")) append("\t");
    if (tag.is("s")) append(std::string(std::min(odsCount(tag, "c"), kLongestCell + 1), ' '));
  }

  void append(std::string_view text) {
    if (cell_.shown.append(text).size() > kLongestCell) throwLongCell();
  }

  void putRows() {
    for (std::size_t i = 0; i < rowRepeats_ && !cells_.empty() && out_.rows() <= enoughRows_; ++i) {
      const std::size_t before = out_.rows();
      for (const Cell& cell : cells_) {
        for (std::size_t j = 0; j < cell.repeats; ++j) {
          out_.moveTo(row_ + i, cell.column + j);
          put(cell);
        }
      }
      if (out_.rows() == before) break;  // nor will its copies hold a value
    }
    row_ += rowRepeats_;
    cells_.clear();
  }

  void put(const Cell& cell) {
    const bool error = cell.shown.starts_with('#') || cell.shown.starts_with("Err:");
    if (cell.type == "error" || (cell.hasFormula && error)) return out_.putError(cell.shown);
    if (cell.type.empty() && cell.shown.empty()) return out_.putUncomputed();
    if (cell.type == "boolean")
      return out_.putTruth(asciiLower(cell.value) == "true" || cell.value == "1");
    if (cell.type == "time") return out_.putNumber(odsDuration(cell.value));
    if (cell.type == "date") {
      std::string date = cell.value.substr(0, 19);
      std::replace(date.begin(), date.end(), 'T', ' ');
      return out_.putText(date.ends_with(" 00:00:00") ? date.substr(0, date.size() - 9) : date);
    }
    const std::optional<double> number =
        cell.type == "string" ? std::nullopt : parseNumber(cell.value);
    number ? out_.putNumber(*number) : out_.putText(cell.value.empty() ? cell.shown : cell.value);
  }

  SheetText& out_;
  std::size_t enoughRows_;
  std::size_t row_ = 1, rowRepeats_ = 1, column_ = 1;
  std::vector<Cell> cells_;
  Cell cell_;
  bool inCell_ = false, covered_ = false;
  int paragraph_ = 0, aside_ = 0;  // the depth within each
};

// Counts the sheets as they pass. A table within one, as in a drawing, is no sheet.
struct OdsPosition {
  std::size_t sheets = 0;
  int depth = 0;

  bool opensSheet(const XmlTag& tag) {
    if (depth > 0) ++depth;
    if (depth > 0 || !tag.is("table") || tag["name"].empty()) return false;
    ++sheets;
    depth = 1;
    return true;
  }
  void close() { depth = std::max(depth - 1, 0); }
};

class Ods final : public Spreadsheet {
 public:
  Ods(std::string_view bytes, Progress& progress) : bytes_(bytes) {
    ZipReader archive(bytes);
    refuseEncrypted(archive);
    progress.begin("Looking at the sheets", archive.sizeOf(kOdsContent));
    std::set<std::string, std::less<>> hiddenStyles;
    std::string style;
    OdsPosition position;
    const auto open = [&](const XmlTag& tag) {
      if (position.opensSheet(tag)) {
        sheets_.push_back({std::string(tag["name"]), hiddenStyles.contains(tag["style-name"])});
      }
      if (position.depth > 0) return;
      if (tag.is("style")) style = tag["name"];
      if (tag.is("table-properties") && tag["display"] == "false") hiddenStyles.insert(style);
    };
    readXml(archive, kOdsContent,
            {open, [&](std::string_view, const std::string&) { position.close(); },
             [&](std::size_t size) { return progress.advance(size), true; }});
    if (sheets_.empty()) throw Error("It is a document with no sheet. Choose a data file.");
  }

  bool spell(std::size_t sheet, SheetText& text, Progress& progress,
             std::size_t enoughRows) override {
    ZipReader archive(bytes_);
    progress.begin("Reading", archive.sizeOf(kOdsContent));
    OdsCells cells(text, enoughRows);
    OdsPosition position;
    const auto inSheet = [&] { return position.sheets == sheet + 1 && position.depth > 1; };
    readXml(archive, kOdsContent,
            {[&](const XmlTag& tag) {
               if (!position.opensSheet(tag) && inSheet()) cells.open(tag);
             },
             [&](std::string_view name, const std::string& inside) {
               if (inSheet()) cells.close(name, inside);
               position.close();
             },
             [&](std::size_t size) {
               progress.advance(size);
               return text.rows() <= enoughRows && position.sheets <= sheet + 1;
             }});
    return text.rows() <= enoughRows;
  }

 private:
  static void refuseEncrypted(ZipReader& archive) {
    const std::string manifest = "META-INF/manifest.xml";
    if (!archive.has(manifest)) return;
    if (archive.contents(manifest).find("encryption-data") == std::string::npos) return;
    throw Error("The workbook is encrypted. Save a copy without a password.");
  }

  std::string_view bytes_;
};

}  // namespace

std::unique_ptr<Spreadsheet> openOds(std::string_view bytes, Progress& progress) {
  return std::make_unique<Ods>(bytes, progress);
}

}  // namespace kinscope

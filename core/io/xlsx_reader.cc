#include "core/io/xlsx_reader.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_reader.h"
#include "core/io/csv_writer.h"
#include "core/io/merged_cells.h"
#include "core/io/workbook.h"

namespace kinscope {
namespace {

// Cells that could not give a value.
struct LostCells {
  std::size_t count = 0;
  std::string first;

  void add(const std::string& example) {
    if (count++ == 0) first = example;
  }
};

// Turns a sheet's XML into lines of tab-separated cells, one line for each row.
class SheetSpeller {
 public:
  SheetSpeller(const Workbook& book, char decimalMark, std::size_t packedSize)
      : book_(book), decimalMark_(decimalMark), packedSize_(packedSize) {}

  void open(const XmlTag& tag) {
    if (tag.is("c")) {
      openCell(tag);
    } else if (tag.is("row")) {
      const std::size_t row = indexIn(tag["r"], row_ + 1);
      if (row <= row_) throw damaged();
      requireTableSize(row_ = row, 0);
      column_ = 0;
    } else if (tag.is("mergeCell")) {
      merged.add(tag["ref"]);
    } else {
      hasFormula_ = hasFormula_ || tag.is("f");
      rich_.open(tag);
    }
  }

  void close(std::string_view name, const std::string& text) {
    if (name == "v") {
      value_ = text;
    } else if (name == "c") {
      place(spelled());
    } else {
      rich_.close(name, text);
    }
  }

  // All rows get the same number of cells.
  std::string text() const {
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

  std::size_t rows() const { return lines_.size(); }
  // The number of the last row, once `skipped` rows are left out.
  std::size_t rowBeforeLast(std::size_t skipped) const {
    return skipped < rows() ? lines_[rows() - 1 - skipped].row : 0;
  }
  bool holdsTable() const { return lines_.size() >= 2 && (width_ >= 2 || hasNumbers_); }
  void dropLastRow() {
    cells_.resize(lines_.back().begin);
    lines_.pop_back();
  }

  bool hasFractions = false;
  MergedCells merged;
  LostCells errors;
  LostCells uncomputed;

 private:
  struct Line {
    std::size_t row;
    std::size_t begin;
    std::size_t width;
  };

  Error damaged() const {
    return Error("The sheet is damaged at row {}. Save the workbook again.", withCommas(row_));
  }

  void openCell(const XmlTag& tag) {
    const std::size_t column = columnOfAddress(tag["r"]);
    if (row_ == 0 || (column != 0 && column <= column_)) throw damaged();
    requireTableSize(0, column_ = column != 0 ? column : column_ + 1);
    type_ = tag["t"];
    style_ = indexIn(tag["s"], 0);
    value_.clear();
    rich_.take();
    hasFormula_ = false;
  }

  std::string address() const { return fmt::format("{}{}", columnLetters(column_ - 1), row_); }

  std::string spelled() {
    const auto asText = [](const std::string& text) {
      return trimmed(text).empty() ? "" : csvQuoted(text);
    };
    if (type_ == "inlineStr") return asText(rich_.take());
    if (type_ == "str" || type_ == "d") return asText(unescapedText(value_));
    if (value_.empty()) {
      if (hasFormula_) uncomputed.add(address());
      return {};
    }
    if (type_ == "s") {
      const std::size_t index = indexIn(trimmed(value_), book_.sharedStrings.size());
      if (index >= book_.sharedStrings.size()) throw damaged();
      return asText(book_.sharedStrings[index]);
    }
    if (type_ == "b") return value_ == "0" || value_ == "false" ? "FALSE" : "TRUE";
    if (type_ == "e") {
      if (value_ != "#N/A") errors.add(fmt::format("{} in {}", inQuotes(value_), address()));
      return {};
    }
    const std::optional<double> number = parseNumber(value_);
    if (!number) return asText(value_);
    hasNumbers_ = true;
    const bool timeOfDay = *number > 0 && *number < 1;
    if (style_ < book_.dateStyles.size() && book_.dateStyles[style_] && !timeOfDay) {
      // Excel counts a 29 February 1900 that never was.
      return dateText(*number - (book_.countsFrom1904          ? 24'107
                                 : *number > 0 && *number < 61 ? 25'568
                                                               : 25'569));
    }
    std::string text = exactText(*number);
    if (const std::size_t point = text.find('.'); point != std::string::npos) {
      text[point] = decimalMark_;
      hasFractions = true;
    }
    return text;
  }

  void place(const std::string& cell) {
    if (cell.empty()) return;
    if (lines_.empty() || lines_.back().row != row_) lines_.push_back({row_, cells_.size(), 1});
    Line& line = lines_.back();
    if (column_ < line.width) throw damaged();
    cells_.append(column_ - std::exchange(line.width, column_), '\t') += cell;
    width_ = std::max(width_, column_);
    requireUnpackedSize(cells_.size(), packedSize_);
  }

  const Workbook& book_;
  char decimalMark_;
  std::size_t packedSize_;
  std::string cells_;
  std::vector<Line> lines_;
  std::size_t width_ = 1;
  bool hasNumbers_ = false;

  std::size_t row_ = 0;  // of the current cell, counted from 1
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  std::string value_;
  bool hasFormula_ = false;
  RichText rich_;
};

void spellSheet(ZipReader& archive, const Workbook::Sheet& sheet, SheetSpeller& speller,
                Progress& progress, std::size_t enoughRows) {
  progress.begin("Reading", archive.sizeOf(sheet.part));
  const auto proceed = [&](std::size_t bytes) {
    progress.advance(bytes);
    if (speller.rows() <= enoughRows) return true;
    speller.dropLastRow();  // it may be unfinished
    return false;
  };
  readXml(archive, sheet.part,
          {[&](const XmlTag& tag) { speller.open(tag); },
           [&](std::string_view name, const std::string& text) { speller.close(name, text); },
           proceed});
}

const Workbook::Sheet& chooseSheet(ZipReader& archive, const Workbook& book,
                                   const std::string& wanted, std::size_t packedSize,
                                   Progress& progress) {
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : book.sheets) {
    names.push_back(sheet.name);
    if (!wanted.empty() && asciiLower(sheet.name) == asciiLower(wanted)) return sheet;
    if (!wanted.empty() || sheet.hidden || book.sheets.size() == 1) continue;
    SheetSpeller start(book, '.', packedSize);
    spellSheet(archive, sheet, start, progress, 50);
    if (start.holdsTable()) return sheet;
  }
  if (wanted.empty()) return book.sheets.front();
  throw Error("It has no sheet {}.{}", inQuotes(wanted), didYouMean(wanted, names));
}

}  // namespace

Reading readXlsx(std::string_view bytes, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows) {
  ZipReader archive(bytes);
  const Workbook book = readWorkbook(archive);
  const Workbook::Sheet& sheet = chooseSheet(archive, book, options.sheet, bytes.size(), progress);
  SheetSpeller speller(book, options.decimalMark.value_or('.'), bytes.size());
  spellSheet(archive, sheet, speller, progress, enoughRows);
  if (speller.rows() == 0) throw Error("The sheet {} is empty.", inQuotes(sheet.name));

  ReadOptions asText = options;
  asText.separator = '\t';
  asText.quoting = Quoting::Doubled;
  if (speller.hasFractions) asText.decimalMark = options.decimalMark.value_or('.');
  Reading reading = readDelimited(speller.text(), asText, progress, enoughRows);
  reading.format = FileFormat::Excel;
  reading.detected.separator.reset();
  reading.detected.sheet = sheet.name;
  std::vector<std::string> others;
  for (const Workbook::Sheet& each : book.sheets) {
    if (&each != &sheet && !each.hidden) others.push_back(inQuotes(each.name));
  }
  Table& table = reading.table;
  Remarks remarks;
  speller.merged.remark(reading.detected.dataRow.value_or(0),
                        speller.rowBeforeLast(reading.detected.footerRows.value_or(0)), remarks);
  remarks.prependTo(table);
  if (options.sheet.empty() && !others.empty()) {
    table.notes.insert(table.notes.begin(),
                       fmt::format("This is the sheet {}. The import options also offer {}.",
                                   inQuotes(sheet.name), listed(others)));
  }
  if (speller.errors.count > 0) {
    table.warnings.push_back(fmt::format("{} an error and read as missing; the first is {}.",
                                         counted(speller.errors.count, "cell is", "cells are"),
                                         speller.errors.first));
  }
  if (speller.uncomputed.count > 0) {
    table.warnings.push_back(fmt::format(
        "{} no stored result and read as missing; the first is in {}. Open the workbook in a "
        "spreadsheet program and save it again.",
        counted(speller.uncomputed.count, "formula has", "formulas have"),
        speller.uncomputed.first));
  }
  return reading;
}

}  // namespace kinscope

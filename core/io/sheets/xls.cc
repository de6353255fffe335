#include <algorithm>
#include <bit>
#include <map>

#include "core/io/sheets/biff.h"
#include "core/io/sheets/compound_file.h"
#include "core/io/sheets/spreadsheet.h"
#include "core/io/sheets/workbook.h"

namespace kinscope {
namespace {

constexpr const char* kEncryptedXls =
    "The workbook is encrypted. In Excel, save a copy without a password.";

// Thirty bits of an integer or of a double, which may count hundredths.
double packedNumber(std::uint64_t bits) {
  const double value = (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2
                                       : std::bit_cast<double>(bits >> 2 << 34);
  return (bits & 1) != 0 ? value / 100 : value;
}

std::string xlsErrorName(std::uint64_t code) {
  static const std::map<std::uint64_t, std::string> kNames = {
      {0x00, "#NULL!"}, {0x07, "#DIV/0!"}, {0x0F, "#VALUE!"}, {0x17, "#REF!"},
      {0x1D, "#NAME?"}, {0x24, "#NUM!"},   {0x2A, "#N/A"}};
  const auto found = kNames.find(code);
  return found == kNames.end() ? "#ERROR" : found->second;
}

struct XlsCell {
  enum class Kind { Number, Date, Truth, Error, Text };

  std::uint16_t row = 0, column = 0;  // counted from 0
  Kind kind = Kind::Number;
  double number = 0;
  std::size_t text = 0;  // its place among the strings
};

// Workbooks of Excel 5 to 2003: the formats BIFF5 and BIFF8.
class Xls final : public Spreadsheet {
 public:
  explicit Xls(std::string_view bytes) {
    const CompoundFile file(bytes);
    std::optional<std::string> stream = file.stream("Workbook");
    if (!stream) stream = file.stream("Book");
    if (!stream) {
      throw Error(file.stream("EncryptionInfo")
                      ? kEncryptedXls
                      : "It is a document, not a workbook. Choose a data file.");
    }
    stream_ = std::move(*stream);
    readGlobals();
    if (sheets_.empty()) throw Error("It has no worksheet. Choose a data file.");
  }

  bool spell(std::size_t sheet, SheetText& text, Progress& progress,
             std::size_t enoughRows) override {
    std::vector<XlsCell> cells = readCells(offsets_[sheet], text.merged, progress);
    const auto place = [](const XlsCell& cell) { return std::pair(cell.row, cell.column); };
    std::stable_sort(cells.begin(), cells.end(),
                     [&](const XlsCell& a, const XlsCell& b) { return place(a) < place(b); });
    for (std::size_t i = 0; i < cells.size() && text.rows() <= enoughRows; ++i) {
      const XlsCell& cell = cells[i];
      if (i + 1 < cells.size() && place(cells[i + 1]) == place(cell)) continue;
      text.moveTo(cell.row + 1, cell.column + 1);
      if (cell.kind == Kind::Number) text.putNumber(cell.number);
      if (cell.kind == Kind::Date) text.putSerialDate(cell.number, countsFrom1904_);
      if (cell.kind == Kind::Truth) text.putTruth(cell.number != 0);
      if (cell.kind == Kind::Error)
        text.putError(xlsErrorName(static_cast<std::uint64_t>(cell.number)));
      if (cell.kind == Kind::Text) text.putText(strings_[cell.text]);
    }
    strings_.resize(sharedStrings_);
    return text.rows() <= enoughRows;
  }

 private:
  using Kind = XlsCell::Kind;

  void readGlobals() {
    ByteCursor cursor(stream_);
    BiffRecord begin(cursor);
    requireIntact(begin.type() == BiffRecord::kBegin);
    if (begin.number(2) < 0x600) codePage_ = "CP1252";
    std::map<std::size_t, bool> customDates;
    for (BiffRecord record(cursor); record.type() != BiffRecord::kEnd;
         record = BiffRecord(cursor)) {
      const std::uint16_t type = record.type();
      if (type == BiffRecord::kPassword) throw Error(kEncryptedXls);
      if (type == BiffRecord::kDateSystem) countsFrom1904_ = record.number(2) == 1;
      if (type == BiffRecord::kSheet) addSheet(record);
      if (type == BiffRecord::kCodePage && !codePage_.empty()) {
        const std::uint64_t page = record.number(2);
        codePage_ = page == 10'000 || page == 32'768 ? "Macintosh" : fmt::format("CP{}", page);
      } else if (type == BiffRecord::kNumberFormat) {
        const std::size_t id = record.number(2);
        customDates[id] = showsDate(record.text(codePage_.empty() ? 2 : 1, codePage_));
      } else if (type == BiffRecord::kStyle) {
        const std::size_t id = record.number(4) >> 16;
        dateStyles_.push_back(customDates.contains(id) ? customDates[id] : isBuiltInDate(id));
      } else if (type == BiffRecord::kSharedStrings) {
        for (auto left = record.number(8) >> 32; left > 0 && record.left() > 0; --left) {
          strings_.push_back(record.text(2, {}));
        }
      }
    }
    sharedStrings_ = strings_.size();
  }

  void addSheet(BiffRecord& record) {
    const std::size_t offset = record.number(4);
    const bool hidden = (record.number(1) & 3) != 0;
    if (record.number(1) != 0) return;  // a chart or a macro
    sheets_.push_back({record.text(1, codePage_), hidden});
    offsets_.push_back(offset);
  }

  std::vector<XlsCell> readCells(std::size_t offset, MergedCells& merged, Progress& progress) {
    ByteCursor cursor(stream_);
    cursor.take(offset);
    requireIntact(BiffRecord(cursor).type() == BiffRecord::kBegin);
    progress.begin("Reading", 0);
    std::vector<XlsCell> cells;
    std::optional<XlsCell> formula;  // whose text is yet to come
    for (int depth = 1; depth > 0; progress.check()) {
      BiffRecord record(cursor);
      const std::uint16_t type = record.type();
      depth += type == BiffRecord::kBegin ? 1 : type == BiffRecord::kEnd ? -1 : 0;
      if (depth > 1) continue;  // a chart on the sheet
      if (type == BiffRecord::kMergedCells) {
        for (std::size_t left = record.number(2); left > 0; --left) {
          const std::size_t top = record.number(2), bottom = record.number(2);
          const std::size_t first = record.number(2), last = record.number(2);
          merged.add(top + 1, first + 1, bottom + 1, last + 1);
        }
      } else if (type == BiffRecord::kFormulaText && formula) {
        cells.push_back(withText(*formula, record));
        formula.reset();
      } else if (std::optional<XlsCell> waiting = addCells(record, cells)) {
        formula = waiting;
      }
    }
    return cells;
  }

  XlsCell withText(XlsCell cell, BiffRecord& record) {
    cell.kind = Kind::Text;
    cell.text = strings_.size();
    strings_.push_back(record.text(2, codePage_));
    return cell;
  }

  // Returns a formula's cell if its text is in a later record.
  std::optional<XlsCell> addCells(BiffRecord& record, std::vector<XlsCell>& cells) {
    using R = BiffRecord;
    constexpr std::uint16_t kCells[] = {R::kFormula,      R::kPackedNumbers, R::kRichText,
                                        R::kSharedText,   R::kNumber,        R::kText,
                                        R::kTruthOrError, R::kPackedNumber};
    const std::uint16_t type = record.type();
    if (std::count(std::begin(kCells), std::end(kCells), type) == 0) return std::nullopt;
    XlsCell cell{static_cast<std::uint16_t>(record.number(2)),
                 static_cast<std::uint16_t>(record.number(2))};
    std::size_t style = record.number(2);
    const auto add = [&](Kind kind, double number) {
      const bool date = kind == Kind::Number && style < dateStyles_.size() && dateStyles_[style];
      cells.push_back({cell.row, cell.column, date ? Kind::Date : kind, number});
    };
    if (type == R::kText || type == R::kRichText) {
      cells.push_back(withText(cell, record));
    } else if (type == R::kSharedText) {
      cells.push_back({cell.row, cell.column, Kind::Text, 0, record.number(4)});
      requireIntact(cells.back().text < sharedStrings_);
    } else if (type == R::kTruthOrError) {
      const double value = static_cast<double>(record.number(1));
      add(record.number(1) == 0 ? Kind::Truth : Kind::Error, value);
    } else if (type == R::kPackedNumber || type == R::kPackedNumbers) {
      add(Kind::Number, packedNumber(record.number(4)));
      while (type == R::kPackedNumbers && record.left() >= 8) {
        ++cell.column;
        style = record.number(2);
        add(Kind::Number, packedNumber(record.number(4)));
      }
    } else if (const std::uint64_t bits = record.number(8);
               type == R::kNumber || bits >> 48 != 0xFFFF) {
      add(Kind::Number, std::bit_cast<double>(bits));
    } else if ((bits & 0xFF) == 0) {
      return cell;
    } else if ((bits & 0xFF) <= 2) {
      add((bits & 0xFF) == 1 ? Kind::Truth : Kind::Error, static_cast<double>(bits >> 16 & 0xFF));
    }
    return std::nullopt;
  }

  std::string stream_;
  std::string codePage_;  // empty from Excel 97 on
  std::vector<std::size_t> offsets_;
  std::vector<std::string> strings_;  // the shared ones, and then those of the sheet in hand
  std::size_t sharedStrings_ = 0;
  std::vector<bool> dateStyles_;
  bool countsFrom1904_ = false;
};

}  // namespace

std::unique_ptr<Spreadsheet> openXls(std::string_view bytes) {
  return std::make_unique<Xls>(bytes);
}

}  // namespace kinscope

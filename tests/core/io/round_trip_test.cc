#include <fmt/core.h>

#include <QStringEncoder>
#include <random>

#include "core/base/text.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {
namespace {

// Draws a table, and one of the ordinary ways in which a program or a person would save it.
class RandomTextFile {
 public:
  explicit RandomTextFile(unsigned seed) : random_(seed) {
    const std::size_t rows = pick<std::size_t>({5, 12, 40, 450});
    for (std::size_t j = 0, count = 2 + below(5); j < count; ++j) addColumn(rows);
    writeLines();
    encode();
  }

  Table table;
  std::string bytes;
  bool mayBeRefused = false;  // a few short rows are ragged rows

 private:
  enum Kind {
    kSerial,
    kCount,
    kDecimal,
    kMoney,
    kYear,
    kDate,
    kName,
    kRemark,
    kAnswers,
    kPadded,
    kDotted,
    kKinds
  };

  std::size_t below(std::size_t bound) { return random_() % bound; }
  bool oneIn(std::size_t times) { return below(times) == 0; }
  template <typename T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  std::string drawCell(Kind kind, std::size_t row, int decimals) {
    switch (kind) {
      case kSerial:
        return std::to_string(row + 1);
      case kCount:
        return std::to_string(below(13));
      case kDecimal:
        return fmt::format("{:.{}f}", static_cast<double>(below(1'500'000)) / 1e5 - 2, decimals);
      case kMoney:
        return std::to_string(500 + below(90'000));
      case kYear:
        return std::to_string(1900 + below(100));
      case kDate:
        return dateText(static_cast<double>(below(20'000)));
      case kName:
        return pick({"Muñoz", "Öckert", "Li", "O'Neil", "de la Cruz", "Null", "Doe, J", "Pérez"});
      case kRemark:
        return row == 3 ? "2,3" : pick({"ok", "ok", "a; b", "said \"no\"", "5'11\"", "two\nlines"});
      case kAnswers:
        return row == 0 ? "1,2,4" : pick({"1", "3", "1,2", "2,4"});
      case kPadded:
        return fmt::format("{:06}", row * 7 + 1);
      default:
        return fmt::format("{}.{}", 7 + row / 12, row == 0 ? 10 : row % 12 + 1);
    }
  }

  // The first column is numeric, as in nearly every table.
  void addColumn(std::size_t rows) {
    const auto kind = static_cast<Kind>(below(cells_.empty() ? kDate : kKinds));
    const std::string name = fmt::format("{}{}", kind >= kPadded ? "id_" : "x", cells_.size());
    const int decimals = 1 + static_cast<int>(below(4));
    const bool gaps = !cells_.empty() && oneIn(2);
    std::vector<std::string> texts, written;
    std::vector<double> numbers;
    for (std::size_t row = 0; row < rows; ++row) {
      const std::string cell = gaps && row > 3 && oneIn(8) ? "" : drawCell(kind, row, decimals);
      texts.push_back(cell);
      numbers.push_back(parseNumber(cell).value_or(kMissing));
      written.push_back(kind < kDate ? spelledNumber(cell, kind == kMoney) : cell);
      written.back() =
          quotedIfNeeded(written.back(), kind >= kDate, kind == kName || kind == kRemark);
    }
    table.set(kind < kDate ? Column::numeric(name, numbers) : Column::text(name, texts));
    written.insert(written.begin(), quotedIfNeeded(name, true, true));
    cells_.push_back(std::move(written));
  }

  std::string spelledNumber(std::string cell, bool large) const {
    std::replace(cell.begin(), cell.end(), '.', mark_);
    if (large && grouped_ && cell.size() > 3)
      cell.insert(cell.size() - 3, mark_ == '.' ? "," : ".");
    return cell;
  }

  std::string quotedIfNeeded(const std::string& cell, bool text, bool word) const {
    if (cell.empty()) return word && !quotesText_ ? "" : word ? "NA" : missing_;
    const bool special = cell.find_first_of({separator_, '"', '\n'}) != std::string::npos;
    if (!special && !(text && quotesText_)) return cell;
    return '"' + join(split(cell, '"'), backslashes_ ? "\\\"" : "\"\"") + '"';
  }

  void writeLines() {
    const std::string end = pick({"\n", "\r\n", "\r"});
    const bool trailing = oneIn(8), trimmedEnds = !trailing && separator_ == '\t' && oneIn(8);
    if (oneIn(6))
      bytes += pick({"Survey of families", "# exported today"}) + end + (oneIn(2) ? end : "");
    for (std::size_t row = 0; row <= table.rows(); ++row) {
      std::vector<std::string> line;
      for (const std::vector<std::string>& column : cells_) line.push_back(column[row]);
      while (trimmedEnds && line.back().empty()) line.pop_back();
      mayBeRefused = mayBeRefused || line.size() < cells_.size();
      if (trailing) line.emplace_back();
      bytes += join(line, {&separator_, 1}) + end + (oneIn(200) ? end : "");
    }
    if (oneIn(6)) bytes += pick({"# end of file", "Source: a survey"}) + end;
    if (oneIn(4)) bytes.resize(bytes.size() - end.size());
  }

  void encode() {
    const auto encoding =
        pick({QStringEncoder::Utf8, QStringEncoder::Latin1, QStringEncoder::Utf16LE});
    const bool marked =
        encoding == QStringEncoder::Utf16LE || (encoding == QStringEncoder::Utf8 && oneIn(2));
    const QByteArray encoded =
        QStringEncoder(encoding)(QString::fromStdString((marked ? "\uFEFF" : "") + bytes));
    bytes = oneIn(8) ? testing::gzipped(encoded.toStdString()) : encoded.toStdString();
  }

  std::mt19937 random_;
  const char separator_ = pick({',', ',', ';', '\t', '|'});
  const char mark_ = oneIn(separator_ == ';' ? 2 : 8) ? ',' : '.';
  // Between commas, nothing could tell 1.234 with a point for thousands from a decimal.
  const bool grouped_ = oneIn(6) && !(separator_ == ',' && mark_ == ',');
  const bool quotesText_ = oneIn(3), backslashes_ = oneIn(6);
  const std::string missing_ = pick({"", "", "NA", "."});
  std::vector<std::vector<std::string>> cells_;
};

// Dates are compared as they are written.
std::string plainCells(const Table& table) {
  std::string text;
  for (const Column& column : table.columns()) {
    text += "\n" + column.name() + ":";
    for (std::size_t row = 0; row < column.size(); ++row) text += " <" + column.textAt(row) + ">";
  }
  return text;
}

}  // namespace

class RoundTripTest : public QObject {
  Q_OBJECT

 private slots:
  void aTableComesBackTheSameOrWithAWarning() {
    constexpr unsigned kFiles = 1500;
    unsigned same = 0, quiet = 0;
    for (unsigned seed = 0; seed < kFiles; ++seed) {
      const RandomTextFile file(seed);
      Table read;
      const std::string error = testing::errorOf([&] { read = testing::tableIn(file.bytes); });
      if (file.mayBeRefused && error.find("but the table has") != std::string::npos) continue;
      const bool right = plainCells(read) == plainCells(file.table);
      same += right;
      quiet += right && read.warnings.empty();
      QVERIFY2(right || !read.warnings.empty(),
               fmt::format("Seed {}: {}{}\nwas{}", seed, error, plainCells(read).substr(0, 300),
                           plainCells(file.table).substr(0, 300))
                   .c_str());
    }
    qInfo("%u of %u are the same, %u with no warning", same, kFiles, quiet);
    // A reader that always warned would pass so far.
    QVERIFY(same > 0.9 * kFiles && quiet > 0.6 * kFiles);
  }
};

KINSCOPE_SUITE(RoundTripTest)

}  // namespace kinscope

#include "round_trip_test.moc"

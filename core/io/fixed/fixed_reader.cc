#include "core/io/fixed/fixed_reader.h"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/data/text_pool.h"
#include "core/io/column_choices.h"
#include "core/io/encoding.h"
#include "core/io/fixed/fixed_rows.h"
#include "core/io/name_hints.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

void requireSoundField(const FixedField& field) {
  if (field.start < 1 || field.end < field.start || field.end > kLongestFixedLine) {
    throw Error(
        "The layout puts {} at {} to {}. Positions count from 1, and the end cannot come "
        "before the start.",
        inQuotes(field.name), field.start, field.end);
  }
  if (field.end - field.start >= kLongestCell) {
    throw Error("{} is past the limit of {} bytes.", inQuotes(field.name),
                withCommas(kLongestCell));
  }
  if (field.decimals > kMostImpliedDecimals) {
    throw Error("{} is past the limit of {} implied decimals.", inQuotes(field.name),
                kMostImpliedDecimals);
  }
}

// Reads the cells of one variable as numbers. Zeros in front are padding, and a decimal mark in the
// cell overrules the implied one.
class FixedNumbers {
 public:
  FixedNumbers(const FixedField& field, char decimalMark)
      : divisor_(std::pow(10.0, static_cast<double>(field.decimals))), mark_(decimalMark) {}

  // Nothing for a word, and for a whole number that is too long to be exact.
  std::optional<double> read(std::string_view cell) const {
    if (cell.empty() || cell == ".") return kMissing;
    const double sign = cell[0] == '-' ? -1 : 1;
    if (cell[0] == '-' || cell[0] == '+') cell.remove_prefix(1);
    while (cell.size() > 1 && (cell[0] == ' ' || (cell[0] == '0' && isDigit(cell[1])))) {
      cell.remove_prefix(1);
    }
    if (cell.empty() || (!isDigit(cell[0]) && cell[0] != mark_)) return std::nullopt;
    double value = 0;
    const char* const end = cell.data() + cell.size();
    if (scanNumber(cell.data(), end, mark_, value) != end) {
      const auto isPlain = [&](char letter) {
        return letter != ' ' && letter != ',' + '.' - mark_;
      };
      const std::optional<SpelledNumber> number = readNumber(cell, mark_);
      if (!number || !std::all_of(cell.begin(), cell.end(), isPlain)) return std::nullopt;
      if (number->idLike && divisor_ == 1) return std::nullopt;
      value = number->value;
    }
    if (divisor_ != 1 && cell.find(mark_) == std::string_view::npos) value /= divisor_;
    return value == 0 ? 0 : sign * value;
  }

  // The cell as a delimited file would have it.
  std::string spelled(const std::string& cell) const {
    std::optional<double> number = read(cell);
    if (!number && divisor_ != 1 && cell.find(mark_) == std::string::npos) {
      if (const auto grouped = readNumber(cell, mark_)) number = grouped->value / divisor_;
    }
    if (!number || isMissing(*number)) return cell;
    std::string text = exactText(*number);
    std::replace(text.begin(), text.end(), '.', mark_);
    return text;
  }

 private:
  double divisor_;
  char mark_;
};

struct FixedColumn {
  const Codebook::Variable* variable;
  std::size_t slot;
  bool loaded = false;
  bool keepsSpelling = false;
  std::vector<double> numbers;  // empty if it is read as text
};

// Row after row, since a column at a time would pass over a wide file again and again.
void readFixedNumbers(const FixedRows& rows, char mark, std::vector<FixedColumn>& columns,
                      Progress& progress) {
  constexpr std::size_t kBlock = 512;
  std::vector<std::atomic<bool>> failed(columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    failed[j] = !columns[j].loaded || columns[j].keepsSpelling;
    if (!failed[j]) columns[j].numbers = largeArray<double>(rows.count());
  });
  progress.begin("Reading", rows.count());
  parallelFor((rows.count() + kBlock - 1) / kBlock, [&](std::size_t block) {
    const std::size_t begin = block * kBlock, end = std::min(begin + kBlock, rows.count());
    for (std::size_t j = 0; j < columns.size(); ++j) {
      if (failed[j]) continue;
      FixedColumn& column = columns[j];
      const FixedField& field = column.variable->field;
      const FixedNumbers reader(field, mark);
      for (std::size_t row = begin; row < end; ++row) {
        const std::optional<double> number = reader.read(rows.cell(row, column.slot, field));
        if (!number) failed[j] = true;
        column.numbers[row] = number.value_or(kMissing);
      }
    }
    progress.advance(end - begin);
  });
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (failed[j]) columns[j].numbers = std::vector<double>();
  }
}

Column finishedColumn(const FixedRows& rows, char mark, FixedColumn& column) {
  const Codebook::Variable& variable = *column.variable;
  if (!column.numbers.empty())
    return Column::numeric("", std::move(column.numbers), variable.labels);
  TextPool pool;
  std::vector<Code> codes(rows.count());
  for (std::size_t row = 0; row < codes.size(); ++row) {
    codes[row] = pool.add(rows.cell(row, column.slot, variable.field));
  }
  const FixedNumbers reader(variable.field, mark);
  std::vector<std::string> labels = pool.strings();
  for (std::string& label : labels) {
    if (!isUtf8(label)) label = repairedUtf8(label);  // a letter cut in two
    if (!column.keepsSpelling) label = reader.spelled(label);
  }
  const ColumnLabels titles =
      column.keepsSpelling ? ColumnLabels{variable.labels.variable} : variable.labels;
  return relabelled(Column::text("", Categories{std::move(codes), {}}, titles), labels);
}

Table tableOfRows(const FixedRows& rows, const Codebook& book, ReadOptions options,
                  Progress& progress) {
  std::vector<std::string> header;
  std::vector<FixedColumn> columns;
  for (const Codebook::Variable& variable : book.variables) {
    const std::optional<std::size_t> slot = rows.slotOf(variable);
    if (!slot) continue;
    header.push_back(variable.field.name);
    columns.push_back({&variable, *slot});
  }
  if (header.empty()) throw Error("Its layout has no variables for these records.");
  const ColumnChoices asked(header, options);
  std::size_t loaded = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const Codebook::Variable& variable = *columns[j].variable;
    const std::optional<ColumnType> type = asked.type(j) ? asked.type(j) : variable.type;
    const bool coded = isNamedLikeId(header[j]) || isNamedLikeCode(header[j]);
    if (!asked.type(j) && type == ColumnType::Text) options.types[asked.name(j)] = ColumnType::Text;
    columns[j].keepsSpelling =
        type ? type == ColumnType::Text : coded && variable.field.decimals == 0;
    loaded += columns[j].loaded = asked.loads(j);
  }
  requireRoomFor(rows.count(), loaded);
  const char mark = options.decimalMark.value_or('.');
  readFixedNumbers(rows, mark, columns, progress);
  std::vector<std::optional<Column>> cells(columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    progress.check();
    if (columns[j].loaded) cells[j] = finishedColumn(rows, mark, columns[j]);
  });
  return ColumnChoices(header, options).apply(std::move(cells), TextCells::Untyped);
}

}  // namespace

Reading readFixedWidth(std::string_view bytes, const Codebook& book, const ReadOptions& options,
                       Progress& progress, std::size_t enoughRows) {
  requireTableSize(0, book.variables.size());
  for (const Codebook::Variable& variable : book.variables) requireSoundField(variable.field);
  const bool stated = options.encoding.empty() && !book.encoding.empty() && !isUtf8(bytes);
  const DecodedText decoded(bytes, stated ? book.encoding : options.encoding);
  const FixedRows rows(decoded.text(), decoded.encoding() == "UTF-8", book, options, enoughRows,
                       progress);
  Reading reading{tableOfRows(rows, book, options, progress), FileFormat::FixedWidth, options};
  reading.detected.encoding = decoded.encoding();
  reading.detected.layoutFile = book.source;
  reading.detected.recordType = rows.recordType();
  reading.detected.dataRow = options.dataRow.value_or(book.firstLine);
  reading.detected.decimalMark = options.decimalMark.value_or('.');
  Remarks remarks = decoded.remarks();
  if (!book.source.empty()) {
    remarks.notes.push_back(fmt::format("The layout is that of {}.", inQuotes(book.source)));
  }
  remarks.add(book.remarks);
  remarks.add(rows.remarks());
  remarks.prependTo(reading.table);
  return reading;
}

void labelColumns(const Codebook& book, Table& table) {
  for (const std::string& name : table.names()) {
    const Codebook::Variable* variable = book.find(name);
    if (variable == nullptr) continue;
    const Column& column = table.column(name);
    table.set(column.withLabels(column.type() == ColumnType::Numeric
                                    ? variable->labels
                                    : ColumnLabels{variable->labels.variable}));
  }
  table.notes.push_back(fmt::format("The labels are those of {}.", inQuotes(book.source)));
}

}  // namespace kinscope

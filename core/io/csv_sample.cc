#include "core/io/csv_sample.h"

#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/io/date_text.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

constexpr std::size_t kSampledRecords = 400;
constexpr std::size_t kSampledCells = 200'000;

CellKind kindOfCell(std::string_view text) {
  if (trimmed(text).empty()) return CellKind::Empty;
  if (isMissingWord(text)) return CellKind::MissingWord;
  const bool value = readNumber(text, '.') || readNumber(text, ',') ||
                     readDate(text, DateOrder::DayFirst) || readDate(text, DateOrder::MonthFirst);
  return value ? CellKind::Value : CellKind::Word;
}

// Excel's "sep=;" in the first line.
std::optional<char> statedSeparator(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(1);
  if (text.size() < 6 || asciiLower(text.substr(0, 4)) != "sep=") return std::nullopt;
  const char separator = text[4];
  if (kSeparators.find(separator) == std::string_view::npos) return std::nullopt;
  if (!isLineEnd(text[5]) && text[5] != '"' && text[5] != separator) return std::nullopt;
  return separator;
}

std::size_t countOfWidth(const CsvSample& sample, std::size_t width) {
  return std::count_if(sample.records.begin(), sample.records.end(),
                       [&](const SampledRecord& record) { return record.cells.size() == width; });
}

// Titles and comments have one cell, so any other width goes before that.
std::size_t commonestWidth(const std::vector<SampledRecord>& records) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t width = 1;
  for (const SampledRecord& record : records) {
    const std::size_t cells = record.cells.size();
    if (cells > 1 && ++counts[cells] >= counts[width]) width = cells;
  }
  return width;
}

CsvSample sampleWith(std::string_view text, char separator, Quoting quoting, std::size_t firstRow) {
  CsvSample sample{.separator = separator};
  const bool stated = firstRow != 1 && statedSeparator(text).has_value();
  CsvCursor cursor(text, stated ? nextLineStart(text, 0) : 0, separator, quoting);
  try {
    std::size_t cells = 0;
    for (std::size_t row = stated ? 2 : 1; !cursor.atEnd(); ++row) {
      if (sample.records.size() == kSampledRecords || cells > kSampledCells) break;
      if (cursor.skipEmptyRecord()) continue;
      SampledRecord record = sampleRecord(cursor);
      record.row = row;
      if (row < firstRow) continue;
      cells += record.cells.size();
      sample.records.push_back(std::move(record));
    }
  } catch (const CsvFault& fault) {
    sample.fault = fault;
  }
  sample.width = commonestWidth(sample.records);
  return sample;
}

// Whether the cuts are more likely to be part of the text of a file with a single column: a name,
// then cells such as "1,5" or "Smith, John".
bool cutsOneColumn(std::string_view text, const CsvSample& sample) {
  const std::vector<SampledRecord>& records = sample.records;
  if (sample.width == 1) return true;
  const SampledRecord& first = records.front();
  const auto allBelow = [&](auto holds) {
    return std::all_of(records.begin() + 1, records.end(), holds);
  };
  const auto isOneNumber = [&](const SampledRecord& record) {
    const std::string_view line = text.substr(record.begin, record.end - record.begin);
    return isMissingWord(line) || readNumber(line, ',') || readNumber(line, '.');
  };
  const auto hasNoValue = [](const SampledRecord& record) {
    return std::none_of(record.cells.begin(), record.cells.end(),
                        [](const SampledCell& cell) { return cell.kind == CellKind::Value; });
  };
  if (first.cells.size() == 1 && allBelow(isOneNumber)) return true;
  const std::size_t regular = countOfWidth(sample, sample.width);
  if (sample.separator == ' ') return allBelow(hasNoValue) || 3 * regular < 2 * records.size();
  return first.cells.size() == 1 && records.back().cells.size() == 1 &&
         2 * regular < records.size();
}

// Records of the commonest width. A quote left inside a cell shows that it was cut wrongly.
std::size_t regularity(const CsvSample& sample) {
  std::size_t score = 0;
  for (const SampledRecord& record : sample.records) {
    if (record.cells.size() != sample.width) continue;
    const bool miscut =
        std::any_of(record.cells.begin(), record.cells.end(), [](const SampledCell& cell) {
          return !cell.quoted && cell.text.find_first_of("\"\t;") != std::string::npos;
        });
    score += miscut ? 9 : 10;
  }
  return score;
}

}  // namespace

std::size_t SampledRecord::filled() const {
  return std::count_if(cells.begin(), cells.end(),
                       [](const SampledCell& cell) { return cell.kind != CellKind::Empty; });
}

SampledRecord sampleRecord(CsvCursor& cursor) {
  SampledRecord record{.begin = cursor.offset()};
  do {
    const CsvCursor::Cell cell = cursor.cell();
    if (record.cells.size() > kMostColumns) continue;
    record.cells.push_back({std::string(cell.text), cell.quoted, kindOfCell(cell.text)});
  } while (cursor.nextCell());
  record.end = cursor.offset();
  return record;
}

CsvSample sampleCsv(std::string_view text, std::optional<char> separator, Quoting quoting,
                    std::size_t firstRow) {
  if (!separator) separator = statedSeparator(text);
  if (separator) return sampleWith(text, *separator, quoting, firstRow);
  std::optional<CsvSample> best;
  // Commas and spaces come last because they also occur inside cells: a tie goes to the earlier.
  for (const char candidate : {'\t', ';', '|', ',', ' '}) {
    CsvSample sample = sampleWith(text, candidate, quoting, firstRow);
    if (cutsOneColumn(text, sample)) continue;
    // Spaces split a sound header and a damaged row alike, so they must do clearly better. So must
    // a separator that makes a title of what was a header.
    const bool headed = best && best->records.front().cells.size() >= best->width;
    const bool sound = headed || (best && regularity(*best) >= 8 * best->records.size());
    const bool suspect = candidate == ' ' ? sound && best->width >= sample.width
                                          : headed && sample.records.front().cells.size() == 1;
    const double handicap = suspect ? 0.5 : 1;
    if (!best || handicap * regularity(sample) > regularity(*best)) best = std::move(sample);
  }
  return best ? std::move(*best) : sampleWith(text, '\t', quoting, firstRow);
}

}  // namespace kinscope

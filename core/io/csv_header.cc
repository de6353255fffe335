#include "core/io/csv_header.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/missing.h"

namespace kinscope {
namespace {

std::size_t distinctWords(const SampledRecord& record) {
  std::set<std::string_view> words;
  for (const SampledCell& cell : record.cells) {
    if (cell.kind == CellKind::Word) words.insert(cell.text);
  }
  return words.size();
}

// Missing for a date.
double numberIn(const SampledCell& cell) {
  std::optional<SpelledNumber> number = readNumber(cell.text, '.');
  if (!number) number = readNumber(cell.text, ',');
  return number ? number->value : kMissing;
}

std::vector<double> numbersIn(const SampledRecord& record, const DataShape& shape) {
  std::vector<double> numbers;
  for (const std::size_t column : shape.valueColumns) {
    if (record.kind(column) == CellKind::Value) numbers.push_back(numberIn(record.cells[column]));
  }
  return numbers;
}

// "country, 2000, 1990": the names of a wide table.
bool namesYears(const SampledRecord& record, const DataShape& shape) {
  const std::vector<double> years = numbersIn(record, shape);
  const auto isYear = [](double year) {
    return year > 1500 && year <= 2200 && year == std::floor(year);
  };
  return years.size() + shape.count(record, CellKind::Word) >= 2 && !years.empty() &&
         std::all_of(years.begin(), years.end(), isYear) &&
         std::set(years.begin(), years.end()).size() == years.size();
}

// "id, 1, 2, 3", or "0, 1, 2": the record ends in numbers that rise in equal steps.
bool namesSteps(const SampledRecord& record, const DataShape& shape) {
  const std::vector<double> numbers = numbersIn(record, shape);
  if (numbers.size() < 2 || !(numbers[1] > numbers[0])) return false;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (record.kind(shape.valueColumns.back() - i) != CellKind::Value) return false;
    if (i > 0 && numbers[i] - numbers[i - 1] != numbers[1] - numbers[0]) return false;
  }
  return numbers.size() > 2 || (numbers[1] - numbers[0] == 1 && numbers[0] <= 1);
}

// Whether the record has a pattern that few of the records below it have.
bool standsOut(const SampledRecord& record, SampledRecords below, const DataShape& shape,
               bool (*pattern)(const SampledRecord&, const DataShape&)) {
  const auto has = [&](const SampledRecord& each) { return pattern(each, shape); };
  return !below.empty() && has(record) &&
         5 * std::count_if(below.begin(), below.end(), has) < std::ssize(below);
}

// Whether most of the record's values lie far from those below, or are dates above numbers.
bool valuesAreForeign(const SampledRecord& record, SampledRecords below, const DataShape& shape) {
  std::size_t foreign = 0;
  for (const std::size_t column : shape.valueColumns) {
    if (record.kind(column) != CellKind::Value) continue;
    double lowest = kInfinity, highest = -kInfinity;
    for (const SampledRecord& each : below) {
      if (each.kind(column) != CellKind::Value) continue;
      lowest = std::fmin(lowest, numberIn(each.cells[column]));
      highest = std::fmax(highest, numberIn(each.cells[column]));
    }
    const double own = numberIn(record.cells[column]), span = highest - lowest;
    foreign += span > 0 && !(own >= lowest - span && own <= highest + span);
  }
  return below.size() >= 8 && 2 * foreign > shape.count(record, CellKind::Value);
}

// A name is seldom among its column's values, unless the whole header is repeated.
bool aWordRecurs(const SampledRecord& record, SampledRecords below) {
  return std::any_of(below.begin(), below.end(), [&](const SampledRecord& each) {
    std::size_t same = 0;
    for (std::size_t j = 0; j < std::min(record.cells.size(), each.cells.size()); ++j) {
      same += record.kind(j) == CellKind::Word && record.cells[j].text == each.cells[j].text;
    }
    return same > 0 && same < record.filled();
  });
}

// The fullest row of words above the first row of data, or else that row.
HeaderGuess fullestRowOfWords(const CsvSample& sample, const DataShape& shape) {
  const std::vector<SampledRecord>& records = sample.records;
  const auto rank = [&](const SampledRecord& candidate) {
    const bool comment = candidate.cells[0].text.starts_with("# ");
    const bool narrow = candidate.cells.size() + 1 < sample.width;
    return std::pair(!comment && !narrow, distinctWords(candidate));
  };
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const SampledRecord& record = records[i];
    if (shape.valueColumns.empty()) {
      const bool full = 2 * record.filled() > shape.usedColumns;
      if (full && (record.cells.size() > 1 || sample.width == 1)) return {i, true};
      continue;
    }
    if (shape.fits(record)) return {best.value_or(i), best.has_value()};
    if (shape.count(record, CellKind::Word) == 0) continue;
    if (record.filled() == 1 && sample.width > 1 &&
        (record.cells.size() == 1 || shape.usedColumns > 2)) {
      continue;  // a title
    }
    if (!best) {
      best = i;
      continue;
    }
    // Of two equals the first is the header and the second its units, unless a gap parts them.
    const bool gap = record.row > records[i - 1].row + 1;
    const bool onlyWords = shape.count(record, CellKind::Value) == 0 || namesYears(record, shape) ||
                           records[*best].cells.size() != sample.width ||
                           2 * records[*best].filled() <= record.filled();
    const auto before = rank(records[*best]);
    if (onlyWords && (rank(record) > before || (gap && rank(record) == before))) best = i;
  }
  return {best.value_or(0), best || shape.valueColumns.empty()};
}

}  // namespace

HeaderGuess guessHeader(const CsvSample& sample, const DataShape& shape) {
  const HeaderGuess first = fullestRowOfWords(sample, shape);
  const SampledRecord& record = sample.records[first.record];
  const SampledRecords below = SampledRecords(sample.records).subspan(first.record + 1);
  const std::size_t values = shape.count(record, CellKind::Value);
  const std::size_t words = shape.count(record, CellKind::Word);
  if (values == 0) {
    return {first.record, first.isHeader,
            first.isHeader && words <= 1 && aWordRecurs(record, below)};
  }
  const bool foreign = valuesAreForeign(record, below, shape);
  if (standsOut(record, below, shape, namesYears)) {
    return {first.record, true, !first.isHeader && !foreign && values < 3};
  }
  const bool steps = standsOut(record, below, shape, namesSteps);
  if (first.isHeader) {
    if (steps || foreign) return {first.record, true};
    return {first.record, values < words, true};
  }
  if (steps && values > 2) return {first.record, foreign || below.size() >= 8, true};
  return {first.record, false, foreign};
}

}  // namespace kinscope

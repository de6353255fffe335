#include "core/io/csv_layout.h"

#include <algorithm>
#include <set>
#include <span>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_sample.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

using Records = std::span<const SampledRecord>;

std::size_t countKind(Records records, std::size_t column, CellKind kind) {
  return std::count_if(records.begin(), records.end(),
                       [&](const SampledRecord& record) { return record.kind(column) == kind; });
}

// What the rows of data look like, from the later half of the sample.
struct DataShape {
  std::vector<std::size_t> valueColumns;
  std::size_t usedColumns = 0;

  explicit DataShape(const CsvSample& sample) {
    const Records later = Records(sample.records).subspan(sample.records.size() / 2);
    for (std::size_t column = 0; column < sample.width; ++column) {
      const std::size_t values = countKind(later, column, CellKind::Value);
      if (values > 0 && values >= countKind(later, column, CellKind::Word)) {
        valueColumns.push_back(column);
      }
      usedColumns += countKind(later, column, CellKind::Empty) < later.size();
    }
  }

  // The cells of one kind that a record has where the data have values.
  std::size_t count(const SampledRecord& record, CellKind kind) const {
    return std::count_if(valueColumns.begin(), valueColumns.end(),
                         [&](std::size_t column) { return record.kind(column) == kind; });
  }
  bool fits(const SampledRecord& record) const {
    return count(record, CellKind::Word) == 0 &&
           2 * count(record, CellKind::Value) > valueColumns.size() &&
           2 * record.filled() > usedColumns;
  }
};

std::size_t distinctWords(const SampledRecord& record) {
  std::set<std::string_view> words;
  for (const SampledCell& cell : record.cells) {
    if (cell.kind == CellKind::Word) words.insert(cell.text);
  }
  return words.size();
}

// "country, 1990, 2000": the names of a wide table.
bool namesYears(const SampledRecord& record, const DataShape& shape) {
  double previous = 1500;
  for (const std::size_t column : shape.valueColumns) {
    const auto year = column < record.cells.size() ? parseNumber(record.cells[column].text) : 0.0;
    if (!year || *year <= previous || *year > 2200) return false;
    previous = *year;
  }
  return shape.valueColumns.size() >= 2;
}

// Words in place of all the numbers, or of some, with nothing beside them.
bool holdsUnits(const SampledRecord& record, const DataShape& shape) {
  const std::size_t words = shape.count(record, CellKind::Word);
  return (words >= 2 && words == shape.valueColumns.size()) ||
         (words >= 1 && words == record.filled() && shape.usedColumns > 2);
}

// The index of the header among the sampled records.
std::optional<std::size_t> findHeader(const CsvSample& sample, const DataShape& shape) {
  const std::vector<SampledRecord>& records = sample.records;
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const SampledRecord& record = records[i];
    if (shape.valueColumns.empty()) {
      const bool full = 2 * record.filled() > shape.usedColumns;
      if (full && (record.cells.size() > 1 || sample.width == 1)) return i;
      continue;
    }
    if (shape.fits(record)) {
      if (best || i + 1 == records.size()) return best;
      const bool years = namesYears(record, shape) && !namesYears(records[i + 1], shape);
      return years ? std::optional(i) : std::nullopt;
    }
    if (shape.count(record, CellKind::Word) == 0) continue;
    if (record.filled() == 1 && sample.width > 1 &&
        (record.cells.size() == 1 || shape.usedColumns > 2)) {
      continue;  // a title
    }
    const auto rank = [&](const SampledRecord& candidate) {
      const bool comment = candidate.cells[0].text.starts_with("# ");
      const bool narrow = candidate.cells.size() + 1 < sample.width;
      return std::pair(!comment && !narrow, distinctWords(candidate));
    };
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
  return shape.valueColumns.empty() ? 0 : best;
}

// R's write.table() leaves the column of row names without a name.
bool lacksRowNames(const SampledRecord& header, Records body) {
  std::set<std::string_view> names;
  for (const SampledRecord& record : body) {
    if (record.cells.size() != header.cells.size() + 1 || !record.cells[0].quoted ||
        !names.insert(record.cells[0].text).second) {
      return false;
    }
  }
  return countKind(body, header.cells.size(), CellKind::Empty) < body.size();
}

void describeFields(Records body, bool named, CsvLayout& layout) {
  for (std::size_t column = 0; column < layout.fields.size(); ++column) {
    CsvLayout::Field& field = layout.fields[column];
    std::size_t quotedWords = 0;
    for (const SampledRecord& record : body) {
      if (record.kind(column) == CellKind::Value) layout.decimals.add(record.cells[column].text);
      quotedWords += record.kind(column) == CellKind::Word && record.cells[column].quoted;
    }
    const std::size_t words = countKind(body, column, CellKind::Word);
    field.looksNumeric = words == 0;
    field.quotesText = words > 0 && quotedWords == words;
    const bool used = countKind(body, column, CellKind::Empty) < body.size();
    if (!field.name.empty() || (used && !named)) layout.requiredCells = column + 1;
  }
}

std::string skippedAbove(std::string_view text, const SampledRecord& first) {
  const std::string_view above = trimmed(text.substr(0, first.begin));
  const std::string_view line = trimmed(above.substr(0, nextLineStart(above, 0)));
  return fmt::format("Skipped {} above the table{}.", counted(first.row - 1, "line"),
                     line.find_first_not_of(",;|\t\" ") == std::string_view::npos
                         ? ""
                         : ", starting with " + inQuotes(line));
}

}  // namespace

CsvLayout detectLayout(std::string_view text, const ReadOptions& options) {
  const std::size_t chosenRow = options.headerRow.value_or(0);
  const CsvSample sample = sampleCsv(text, options.separator, chosenRow);
  if (sample.fault && sample.records.size() < 2) sample.fault->report(text);
  if (chosenRow > 0 && (sample.records.empty() || sample.records[0].row != chosenRow)) {
    throw Error("Row {} is empty, so it cannot be the header. Choose another row.", chosenRow);
  }
  if (sample.records.empty()) throw Error("It is empty: there is no table in it.");
  requireTableSize(0, sample.width);

  const DataShape shape(sample);
  std::optional<std::size_t> header;
  if (chosenRow > 0) header = 0;
  if (!options.headerRow) header = findHeader(sample, shape);

  CsvLayout layout{.separator = sample.separator};
  Records body = Records(sample.records).subspan(header.value_or(0));
  const auto isTitle = [&](const SampledRecord& record) {
    return sample.width > 1 && record.filled() == 1 && record.kind(0) == CellKind::Word &&
           (record.cells.size() == 1 || shape.count(record, CellKind::Word) == 1);
  };
  while (!header && body.size() > 1 && isTitle(body[0])) body = body.subspan(1);
  const SampledRecord& first = body.front();
  if (first.row > 1) layout.notes.push_back(skippedAbove(text, first));
  if (header) {
    body = body.subspan(1);
    layout.headerRow = first.row;
    layout.bodyOffset = first.end;
    if (lacksRowNames(first, body)) layout.fields.push_back({"row"});
    for (const SampledCell& cell : first.cells) {
      layout.fields.push_back({std::string(trimmed(cell.text))});
    }
    requireTableSize(0, layout.fields.size());
    if (body.size() >= 3 && holdsUnits(body[0], shape) && shape.fits(body[1])) {
      layout.warnings.push_back(fmt::format(
          "Skipped line {}, below the header: it has only words where the other rows have numbers.",
          lineAt(text, body[0].begin)));
      layout.bodyOffset = body[0].end;
      body = body.subspan(1);
    }
  } else {
    layout.bodyOffset = first.begin;
    layout.fields.resize(sample.width);
    if (!options.headerRow) {
      layout.notes.emplace_back(
          "The first row looks like data, not names, so the columns are named v1, v2 and so on. "
          "If it is a header, choose it in the import options.");
    }
  }
  describeFields(body, header.has_value(), layout);
  return layout;
}

}  // namespace kinscope

#include "core/io/csv_footer.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

constexpr std::size_t kLongestFooter = 30;

// The line that ends at `end`, with its line end.
std::string_view lineBefore(std::string_view text, std::size_t end) {
  std::size_t begin = end - (text.substr(0, end).ends_with("\r\n") ? 2 : 1);
  while (begin > 0 && !isLineEnd(text[begin - 1])) --begin;
  return text.substr(begin, end - begin);
}

bool isCommentLine(std::string_view line) {
  return line.starts_with('#') || line.starts_with("//");
}

bool readsLikeANote(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  const std::string_view start = line.substr(0, line.find_first_of(",;\t|"));
  return isCommentLine(line) || line.starts_with('(') || line.starts_with('*') ||
         line.starts_with("--") || line.starts_with("©") ||
         start.find(": ") != std::string_view::npos || trimmed(start).ends_with(':');
}

enum class LineRole { Data, Unclear, Note };

LineRole roleOf(std::string_view line, bool afterGap, const CsvSample& sample,
                const DataShape& shape) {
  if (sample.width == 1) return line.starts_with("# ") ? LineRole::Note : LineRole::Data;
  if (std::count(line.begin(), line.end(), '"') % 2 != 0) return LineRole::Data;
  CsvCursor cursor(line, 0, sample.separator, Quoting::Loose);
  const SampledRecord record = sampleRecord(cursor);
  if (record.kind(0) != CellKind::Word) return LineRole::Data;
  const bool full = record.cells.size() == sample.width && record.filled() > 1;
  const bool hasValues = shape.count(record, CellKind::Value) > 0;
  if (full && (hasValues || (shape.count(record, CellKind::Word) == 0 && !line.starts_with("# "))))
    return LineRole::Data;
  if (readsLikeANote(line)) return LineRole::Note;
  if (full || hasValues) return LineRole::Data;
  const auto spaces = std::count(record.cells[0].text.begin(), record.cells[0].text.end(), ' ');
  // A last line with no end may be a row that was cut.
  const bool sentence = spaces >= 3 && record.cells.size() == 1 && isLineEnd(line.back());
  const bool amongNumbers =
      record.filled() == 1 && !shape.valueColumns.empty() && shape.valueColumns.front() == 0;
  return sentence || (amongNumbers && spaces > 0) || (afterGap && spaces > 0) ? LineRole::Note
                                                                              : LineRole::Unclear;
}

}  // namespace

CsvFooter findFooter(std::string_view text, const CsvSample& sample,
                     std::optional<std::size_t> chosenLines, Remarks& remarks) {
  const auto isEmpty = [&](std::string_view line) {
    return CsvCursor(line, 0, sample.separator).skipEmptyRecord();
  };
  CsvFooter footer{text.size()};
  const DataShape shape(sample);
  const std::size_t top = sample.records[std::min<std::size_t>(sample.records.size() - 1, 1)].end;
  bool comments = true;
  std::size_t lines = 0;
  for (std::size_t at = text.size(); at > top && lines < chosenLines.value_or(kLongestFooter);) {
    const std::string_view line = lineBefore(text, at);
    at -= line.size();
    if (at < top || line.size() > kLongestCell) break;
    if (isEmpty(line)) continue;
    ++lines;
    const LineRole role =
        chosenLines ? LineRole::Note
                    : roleOf(line, at > 0 && isEmpty(lineBefore(text, at)), sample, shape);
    if (role == LineRole::Data) break;
    if (role == LineRole::Note) footer = {at, lines};
    comments = comments && isCommentLine(line);
  }
  if (footer.lines == 0) return footer;
  const std::string_view below = text.substr(footer.begin);
  const std::string remark =
      fmt::format("Skipped {} below the table, starting with {}.", counted(footer.lines, "line"),
                  inQuotes(trimmed(below.substr(0, nextLineStart(below, 0)))));
  if (chosenLines || comments) {
    remarks.notes.push_back(remark);
  } else {
    remarks.doubt(remark + " If that is data, keep the last rows in the import options.",
                  OtherReading::setting("Keep the last rows", &ReadOptions::footerRows, 0));
  }
  return footer;
}

}  // namespace kinscope

#include "core/report/text_writer.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {
namespace {

// The title and the cells, padded to one width.
std::vector<std::string> paddedLines(DisplayColumn column) {
  if (column.numeric) {
    const auto tail = [](const std::string& cell) {
      return characterCount(std::string_view(cell).substr(alignmentPoint(cell)));
    };
    std::size_t longest = 0;
    for (const std::string& cell : column.cells) longest = std::max(longest, tail(cell));
    for (std::string& cell : column.cells) cell.append(longest - tail(cell), ' ');
  }
  std::vector<std::string> lines = std::move(column.cells);
  lines.insert(lines.begin(), column.title);
  std::size_t width = 0;
  for (const std::string& line : lines) width = std::max(width, characterCount(line));
  for (std::string& line : lines) {
    line.insert(column.numeric ? 0 : line.size(), width - characterCount(line), ' ');
  }
  return lines;
}

}  // namespace

std::string wrapped(std::string_view text, std::string_view lead) {
  constexpr std::size_t kWidth = 100;
  const std::size_t indent = characterCount(lead);
  std::string lines(lead);
  std::size_t used = indent;
  for (const std::string& word : split(text, ' ')) {
    if (used > indent && used + 1 + characterCount(word) > kWidth) {
      lines += "\n" + std::string(indent, ' ');
      used = indent;
    }
    const std::string spaced = used > indent ? " " + word : word;
    lines += spaced;
    used += characterCount(spaced);
  }
  return lines + "\n";
}

std::string plainText(const ReportTable& table) {
  std::vector<std::string> lines(table.rows.size() + 1);
  for (const DisplayColumn& column : displayColumns(table)) {
    const std::vector<std::string> cells = paddedLines(column);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      lines[i] += (lines[i].empty() ? "" : "  ") + cells[i];
    }
  }
  const std::string rule(characterCount(lines.front()), '-');
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  lines.insert(lines.begin() + 1, rule);
  std::string text = join({table.title, rule, join(lines, "\n"), rule, ""}, "\n");
  for (const std::string& note : table.notes) text += wrapped(note);
  return text;
}

std::string plainText(const Report& report) {
  std::vector<std::string> blocks(1);
  if (report.simulated) blocks.back() += "Simulated data.\n";
  for (const std::string& warning : report.warnings) blocks.back() += wrapped(warning, "Warning: ");
  for (const Value& value : report.values) {
    if (value.title.empty()) continue;
    blocks.back() += value.title + ": " + formatNumber(value.number, value.format) + "\n";
  }
  for (const ReportTable& table : report.tables) {
    if (!table.microdata) blocks.push_back(plainText(table));
  }
  blocks.emplace_back();
  for (const std::string& note : report.notes) blocks.back() += wrapped(note, "Note: ");
  std::erase(blocks, "");
  return join(blocks, "\n");
}

}  // namespace kinscope

#include "core/report/column_widths.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr double kLabelWrapsAt = 22;  // digits
constexpr double kHeadingWrapsAt = 16;

// The widest of many texts. Only those that are about as long as any before them are measured.
class Widest {
 public:
  void add(std::string_view text, const TextWidth& width, std::size_t slack) {
    if (text.size() + slack <= longest_) return;
    longest_ = std::max(longest_, text.size());
    value_ = std::max(value_, width(text));
  }
  double value() const { return value_; }

 private:
  std::size_t longest_ = 0;
  double value_ = 0;
};

double widestWord(std::string_view text, const TextWidth& width) {
  double widest = 0;
  for (const std::string& word : split(text, ' ')) widest = std::max(widest, width(word));
  return widest;
}

ColumnWidth measureRows(const TableGrid& grid, std::size_t j, const TextWidth& width, double gap) {
  Widest head, tail, decimals, labels;
  for (const GridLine& line : grid.lines) {
    if (line.kind != GridLine::Kind::Row) continue;
    const std::string_view text = line.cells[j].text;
    if (line.cells[j].align == GridCell::Align::Left) labels.add(text, width, 8);
    if (line.cells[j].align != GridCell::Align::Point) continue;
    const std::string_view rest = text.substr(alignmentPoint(text));
    head.add(text.substr(0, text.size() - rest.size()), width, 3);
    tail.add(rest, width, grid.centered ? 3 : 0);
    decimals.add(rest.substr(0, rest.find_first_of("*)")), width, 0);
  }
  // Centred digits have as much room on their left as the stars take on their right, and the stars
  // may reach into the gap.
  const double stars = std::max(0.0, tail.value() - decimals.value() - gap / 3);
  const double numbers =
      head.value() + (grid.centered ? decimals.value() + 2 * stars : tail.value());
  return {gap + std::max(numbers, std::min(labels.value(), kLabelWrapsAt * width("0"))),
          gap + std::max(numbers, labels.value()), head.value(), tail.value(), decimals.value()};
}

void widen(std::span<ColumnWidth> columns, double ColumnWidth::*which, double needed) {
  for (const ColumnWidth& column : columns) needed -= column.*which;
  for (ColumnWidth& column : columns) {
    column.*which += std::max(0.0, needed) / static_cast<double>(columns.size());
    column.most = std::max(column.most, column.least);
  }
}

}  // namespace

double widthInEms(std::string_view text) {
  constexpr std::string_view kThin = " .,:;!|'ijlftI/[]", kNarrow = "()r-*", kBroad = "mwMW%";
  double ems = 0;
  for (const char c : text) {
    if ((c & 0xC0) == 0x80) continue;  // within a character
    ems += kThin.find(c) != kThin.npos       ? 0.28
           : kNarrow.find(c) != kNarrow.npos ? 0.37
           : kBroad.find(c) != kBroad.npos   ? 0.86
           : c >= 'A' && c <= 'Z'            ? 0.7
                                             : 0.56;
  }
  return ems;
}

std::vector<ColumnWidth> measureColumns(const TableGrid& grid, const TextWidth& width, double gap) {
  constexpr double kBold = 1.08;
  std::vector<ColumnWidth> columns;
  for (std::size_t j = 0; j < grid.columns(); ++j)
    columns.push_back(measureRows(grid, j, width, gap));
  for (const bool spanning : {false, true}) {
    for (const GridLine& line : grid.lines) {
      const bool row = line.kind == GridLine::Kind::Row;
      forEachCell(line, [&](const GridCell& cell, std::size_t first) {
        if ((cell.span > 1) != spanning || (row && cell.align != GridCell::Align::Center)) return;
        const std::span<ColumnWidth> under(columns.data() + first, cell.span);
        const double room = kHeadingWrapsAt * width("0") * static_cast<double>(cell.span);
        const double whole = kBold * width(cell.text);
        widen(under, &ColumnWidth::least, gap + kBold * widestWord(cell.text, width));
        widen(under, &ColumnWidth::most, gap + (first > 0 ? std::min(whole, room) : whole));
      });
    }
  }
  if (grid.centered) {
    double usual = 0;
    for (std::size_t j = 1; j < columns.size(); ++j) usual += columns[j].most;
    usual = std::max(usual / static_cast<double>(columns.size() - 1), gap + 8 * width("0"));
    for (ColumnWidth& column : columns) column.most = std::max(column.most, usual);
  }
  return columns;
}

double FittedColumns::widthOf(std::size_t first, std::size_t span) const {
  const std::span<const double> under(widths.data() + first, span);
  return std::accumulate(under.begin(), under.end(), 0.0);
}

FittedColumns fitColumns(const std::vector<ColumnWidth>& columns, double room) {
  ColumnWidth total;
  for (const ColumnWidth& column : columns) {
    total.least += column.least;
    total.most += column.most;
  }
  const double slack = total.most - total.least;
  const double share = slack > 0 ? std::clamp((room - total.least) / slack, 0.0, 1.0) : 0;
  FittedColumns fitted{.scale = std::min(1.0, room / total.least)};
  for (const ColumnWidth& column : columns) {
    fitted.widths.push_back(fitted.scale * (column.least + share * (column.most - column.least)));
  }
  return fitted;
}

std::vector<std::string> wrappedLines(std::string_view text, const TextWidth& width, double room) {
  std::vector<std::string> lines;
  for (const std::string& word : split(text, ' ')) {
    if (!lines.empty() && width(lines.back() + " " + word) <= room) {
      lines.back() += " " + word;
    } else {
      lines.push_back(word);
    }
  }
  return lines;
}

}  // namespace kinscope

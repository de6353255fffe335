#include "core/project/typed_edits.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_cursor.h"
#include "core/project/typed_table.h"

namespace kinscope {
namespace {

using PastedLine = std::vector<std::string>;

bool spellsNumber(const std::string& cell) {
  return readNumber(cell, '.').has_value() || readNumber(cell, ',').has_value();
}

bool hasNumber(const PastedLine& line) {
  return std::any_of(line.begin(), line.end(), spellsNumber);
}

std::vector<PastedLine> splitLines(std::string_view text, char separator) {
  std::vector<PastedLine> lines;
  try {
    for (CsvCursor cursor(text, 0, separator); !cursor.atEnd();) {
      PastedLine& line = lines.emplace_back();
      do {
        line.emplace_back(cursor.cell().text);
      } while (cursor.nextCell());
    }
  } catch (const CsvFault& fault) {
    fault.report(text);
  }
  return lines;
}

// Joins the words before the numbers that end the line. False if that is not its form.
bool joinLabel(PastedLine& words) {
  const auto numbers = std::find_if_not(words.rbegin(), words.rend(), spellsNumber).base();
  if (numbers == words.begin()) return true;
  if (numbers == words.end() || (numbers - 1)->ends_with(',')) return false;
  words.front() = join({words.begin(), numbers}, " ");
  words.erase(words.begin() + 1, numbers);
  return true;
}

std::vector<PastedLine> pastedLines(std::string_view text) {
  for (const char separator : {'\t', ';'}) {
    if (text.find(separator) != std::string_view::npos) return splitLines(text, separator);
  }
  if (text.find('"') == std::string_view::npos) {
    std::vector<PastedLine> spaced = splitLines(text, ' ');
    bool labelled = true;
    for (PastedLine& line : spaced) {
      const bool heading = &line == &spaced.front() && spaced.size() > 1 && !hasNumber(line);
      labelled = labelled && (heading || isBlankRow(line) || joinLabel(line));
    }
    if (labelled) return spaced;
  }
  // Without a number among the cells, a comma belongs to a name.
  std::vector<PastedLine> lines = splitLines(text, ',');
  return std::any_of(lines.begin(), lines.end(), hasNumber) ? lines : splitLines(text, '\t');
}

void takeHeadings(TypedSource& typed, const PastedLine& headings) {
  if (typed.rows.empty()) typed.columns.clear();
  while (typed.columns.size() < headings.size()) addTypedColumn(typed, "column");
  std::fill_n(typed.columns.begin(), headings.size(), "");
  for (std::size_t j = 0; j < headings.size(); ++j) {
    typed.columns[j] = unusedName(headings[j].empty() ? "column" : headings[j], typed.columns);
  }
}

}  // namespace

void setTypedCell(TypedSource& typed, std::size_t row, std::size_t column, std::string_view text) {
  requireTypedRows(row + 1);
  while (column >= typed.columns.size()) addTypedColumn(typed, "column");
  if (row >= typed.rows.size()) typed.rows.resize(row + 1, PastedLine(typed.columns.size()));
  typed.rows[row][column] = trimmed(text);
  while (!typed.rows.empty() && isBlankRow(typed.rows.back())) typed.rows.pop_back();
}

void renameTypedColumn(TypedSource& typed, std::size_t column, std::string_view name) {
  name = trimmed(name);
  if (name == typed.columns.at(column)) return;
  if (name.empty()) throw Error("A column needs a name.");
  if (std::count(typed.columns.begin(), typed.columns.end(), name) > 0) {
    throw Error("There is a column {} already.", inQuotes(name));
  }
  typed.columns[column] = name;
}

void addTypedColumn(TypedSource& typed, const std::string& wanted) {
  constexpr std::size_t kMostColumns = 30;
  if (typed.columns.size() >= kMostColumns) {
    throw Error("A typed table holds at most {} columns. Keep larger data in a file.",
                kMostColumns);
  }
  typed.columns.push_back(unusedName(wanted, typed.columns));
  for (PastedLine& row : typed.rows) row.emplace_back();
}

void pasteTypedCells(TypedSource& typed, std::size_t row, std::size_t column,
                     std::string_view text) {
  std::vector<PastedLine> lines = pastedLines(text);
  while (!lines.empty() && isBlankRow(lines.back())) lines.pop_back();
  if (row == 0 && column == 0 && lines.size() > 1 && lines[0].size() > 1 && hasNumber(lines[1])) {
    // A first row whose numbers are merely absent has empty cells.
    const bool words = std::none_of(lines[0].begin() + 1, lines[0].end(), [](const auto& cell) {
      return isMissingWord(cell) || spellsNumber(cell);
    });
    if (words) {
      takeHeadings(typed, lines.front());
      lines.erase(lines.begin());
    }
  }
  for (const PastedLine& line : lines) {
    for (std::size_t j = 0; j < line.size(); ++j) setTypedCell(typed, row, column + j, line[j]);
    ++row;
  }
}

}  // namespace kinscope

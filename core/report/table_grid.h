#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/tree_value.h"
#include "core/report/report_table.h"

// A table as people read it, line by line. The window and every writer set it from this.
namespace kinscope {

// A change that can be made on the table itself, such as a new label.
struct TableAction {
  std::string label;
  // If it asks for a text: the one to start from.
  std::optional<std::string> text;
  // Gives all of the analysis's options as they are to be.
  std::function<Fields(const std::string& text)> options;
};
// The first is what a double click does, if it asks for a text.
using TableActions = std::function<std::vector<TableAction>()>;

struct GridCell {
  enum class Align { Left, Center, Right, Point };
  std::string text;
  Align align = Align::Left;
  std::size_t span = 1;
  bool underlined = false;  // as a heading over several columns is
  TableActions actions;
};

struct GridLine {
  enum class Kind { Row, Headings, Section, Panel };  // sections are bold, and panels italic
  enum class Rule { None, OverNumbers, Full };
  Kind kind = Kind::Row;
  std::vector<GridCell> cells;  // their spans add up to the grid's columns
  Rule above = Rule::None;
  bool continues = false;  // the line above, as an error does its estimate
};

// As a ReportTable's layout, its lines of the kind Row are the table's rows, and have no text.
struct TableGrid {
  std::vector<bool> numeric;  // of each column
  std::vector<GridLine> lines;
  std::size_t headLines = 1;  // repeated on each page
  bool centered = false;      // numbers stand in the middle of their columns, not at the right

  std::size_t columns() const { return numeric.size(); }
  // Then its label may run on into the next line.
  bool isContinued(std::size_t line) const {
    return line + 1 < lines.size() && lines[line + 1].continues;
  }
  // Whether a page must not end after the line.
  bool keepsWithNext(std::size_t line) const;
};

// The titled columns, with every cell formatted, in the table's layout if it has one.
TableGrid tableGrid(const ReportTable& table);

// For formats that have no merged cells: a layout's headings become part of the columns' titles,
// and its panels become rows.
ReportTable flattened(const ReportTable& table);

// Calls visit(cell, first column) from left to right.
template <typename Visit>
void forEachCell(const GridLine& line, Visit visit) {
  std::size_t column = 0;
  for (const GridCell& cell : line.cells) {
    visit(cell, column);
    column += cell.span;
  }
}

// Where a formatted number is to be aligned: its decimal point, or the end of its digits.
std::size_t alignmentPoint(std::string_view number);

}  // namespace kinscope

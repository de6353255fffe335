#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/analyses/tables/built_table.h"
#include "core/analyses/tables/table_edits.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

using Align = GridCell::Align;
using RuleAbove = GridLine::Rule;

// An empty cell would print as a dash, which means “could not be computed”.
Cell printedCell(const std::string& text) {
  return text.empty() ? Cell::keyed(" ", "") : Cell(text);
}

class TablePrinter {
 public:
  TablePrinter(const BuiltTable& built, Fields options)
      : built_(built),
        spec_(built.spec),
        count_(built.headings.size()),
        edits_(std::make_shared<const TableEdits>(built, std::move(options))) {}

  ReportTable print() {
    table_ = {.name = "models",
              .title = spec_.title,
              .columns = {{"term", "Term"}},
              .notes = tableNotes(built_)};
    for (std::size_t j = 0; j < count_; ++j) {
      table_.columns.push_back({fmt::format("model_{}", j + 1),
                                fmt::format("({}) {}", j + 1, built_.headings[j]),
                                Format::fixed(spec_.decimals)});
    }
    if (built_.panels.size() > 1) table_.columns.push_back({"panel"});
    grid_ = {.numeric = std::vector<bool>(count_ + 1, true), .centered = true};
    grid_.numeric[0] = false;
    addHead();
    for (std::size_t p = 0; p < built_.panels.size(); ++p) addPanel(p);
    rule_ = RuleAbove::Full;
    for (const BuiltRow& row : built_.foot) addRow(row, std::nullopt);
    table_.layout = std::make_shared<const TableGrid>(std::move(grid_));
    return std::move(table_);
  }

 private:
  // The actions are worked out only when the window asks for them.
  template <typename Of, typename... Arguments>
  TableActions actions(Of of, Arguments... arguments) const {
    return [edits = edits_, of, arguments...] { return std::invoke(of, *edits, arguments...); };
  }

  // It takes the rule that is waiting, unless it is the first beneath the head.
  GridLine& addLine(GridLine::Kind kind, std::vector<GridCell> cells) {
    const RuleAbove rule = std::exchange(rule_, RuleAbove::None);
    const bool first = grid_.lines.size() == grid_.headLines;
    return grid_.lines.emplace_back(
        GridLine{kind, std::move(cells), first ? RuleAbove::None : rule});
  }

  // On as few lines as they fit, with the wider above the narrower.
  void addOwnSpans() {
    std::vector<std::size_t> left(spec_.spans.size());
    std::iota(left.begin(), left.end(), 0);
    std::ranges::stable_sort(left, std::greater(), [&](std::size_t s) {
      return spec_.spans[s].to - spec_.spans[s].from;
    });
    while (!left.empty()) {
      std::vector<GridCell> cells(count_ + 1);
      std::erase_if(left, [&](std::size_t s) {
        const auto& [title, from, to] = spec_.spans[s];
        for (std::size_t j = from; j <= to; ++j) {
          if (cells[j].span == 0 || cells[j].underlined) return false;
        }
        for (std::size_t j = from; j <= to; ++j) cells[j].span = 0;
        cells[from] = {title, Align::Center, to - from + 1, true, actions(&TableEdits::ofSpan, s)};
        return true;
      });
      std::erase_if(cells, [](const GridCell& cell) { return cell.span == 0; });
      addLine(GridLine::Kind::Headings, std::move(cells));
    }
  }

  void addSharedSpans() {
    std::vector<GridCell> cells(1);
    std::string before;
    for (const BuiltColumn& column : built_.panels.front().columns) {
      const std::string text = column.traitText(spec_.spansBy),
                        label = spec_.labelOf("span:" + text, text);
      if (text.empty()) {
        cells.emplace_back();
      } else if (text == before) {
        ++cells.back().span;
      } else {
        cells.push_back(
            {label, Align::Center, 1, true, actions(&TableEdits::ofLabel, "span:" + text, label)});
      }
      before = text;
    }
    addLine(GridLine::Kind::Headings, std::move(cells));
  }

  void addHeadings(std::vector<std::string> texts, std::optional<std::size_t> panel,
                   bool withCorner) {
    std::vector<GridCell> cells(1);
    if (withCorner) cells[0] = {.text = spec_.corner, .actions = actions(&TableEdits::ofCorner)};
    texts.resize(count_);
    for (std::size_t j = 0; j < count_; ++j) {
      cells.push_back(
          {texts[j], Align::Center, 1, false, actions(&TableEdits::ofColumn, panel, j)});
    }
    addLine(GridLine::Kind::Headings, std::move(cells));
  }

  void addHead() {
    addOwnSpans();
    if (spec_.spansBy != ModelTrait::None) addSharedSpans();
    std::optional<std::size_t> owner;
    if (!built_.panels.front().spec.headings.empty()) owner = 0;
    const bool worded = std::ranges::any_of(
        built_.headings, [](const std::string& text) { return !trimmed(text).empty(); });
    if (worded || !spec_.numbered) addHeadings(built_.headings, owner, !spec_.numbered);
    if (spec_.numbered) {
      std::vector<std::string> numbers;
      for (std::size_t j = 1; j <= count_; ++j) numbers.push_back(fmt::format("({})", j));
      addHeadings(numbers, owner, true);
    }
    grid_.headLines = grid_.lines.size();
  }

  void addPanel(std::size_t p) {
    const BuiltPanel& panel = built_.panels[p];
    const PanelSpec& own = panel.spec;
    const bool headed = p > 0 && !own.headings.empty();
    if (headed) {
      rule_ = RuleAbove::Full;
      addHeadings(own.headings, p, true);
    }
    if (headed || !own.section.empty() || !own.title.empty()) rule_ = RuleAbove::Full;
    if (!own.section.empty()) {
      addLine(GridLine::Kind::Section,
              {{},
               {withStatistics(own.section, panel), Align::Center, count_, false,
                actions(&TableEdits::ofPanel, p, std::string("section"), own.section)}});
    }
    if (!own.title.empty()) {
      addLine(GridLine::Kind::Panel,
              {{withStatistics(own.title, panel), Align::Left, count_ + 1, false,
                spec_.ownPanels ? actions(&TableEdits::ofPanel, p, std::string("title"), own.title)
                                : actions(&TableEdits::ofLabel, panel.key, own.title)}});
    }
    bool afterEstimates = grid_.lines.back().kind == GridLine::Kind::Row;
    for (auto row = panel.rows.begin(); row != panel.rows.end(); ++row) {
      if (std::ranges::count(built_.foot, row->keys, &BuiltRow::keys) > 0) continue;
      const bool estimate = row->kind == BuiltRow::Kind::Estimate;
      if (afterEstimates && !estimate) {
        rule_ = row == panel.rows.begin() ? RuleAbove::Full : RuleAbove::OverNumbers;
      }
      afterEstimates = estimate;
      addRow(*row, p);
    }
  }

  void addCells(const Cell& label, const std::vector<std::string>& texts,
                std::optional<std::size_t> panel) {
    std::vector<Cell> cells = {label};
    for (const std::string& text : texts) cells.push_back(printedCell(text));
    if (built_.panels.size() > 1) cells.push_back(panel ? Cell(*panel + 1) : Cell());
    table_.add(std::move(cells));
  }

  void addRow(const BuiltRow& row, std::optional<std::size_t> panel) {
    const std::string& key = row.keys.front();
    if (!row.heading.empty()) {
      addLine(GridLine::Kind::Panel, {{row.heading, Align::Left, count_ + 1, false,
                                       actions(&TableEdits::ofRowHeading, key, row.heading)}});
    }
    const bool estimate = row.kind == BuiltRow::Kind::Estimate;
    std::vector<GridCell> cells(count_ + 1, {.align = estimate ? Align::Point : Align::Center});
    cells[0] = {};
    GridLine& line = addLine(GridLine::Kind::Row, cells);
    line.cells[0].actions = actions(&TableEdits::ofRow, panel, row.keys, row.label, row.heading);
    std::vector<std::string> texts = row.cells;
    for (std::size_t j = 0; j < count_; ++j) {
      if (row.kind == BuiltRow::Kind::Words)
        line.cells[j + 1].actions = actions(&TableEdits::ofCell, key, j);
      if (estimate && texts[j].empty()) texts[j] = spec_.blank;
    }
    addCells(estimate ? Cell::keyed(key, row.label) : Cell(row.label), texts, panel);
    if (row.beneath.empty()) return;
    addLine(GridLine::Kind::Row, cells).continues = true;
    addCells(Cell(), row.beneath, panel);
  }

  const BuiltTable& built_;
  const TableSpec& spec_;
  std::size_t count_;  // of the columns of numbers
  std::shared_ptr<const TableEdits> edits_;
  ReportTable table_;
  TableGrid grid_;
  RuleAbove rule_ = RuleAbove::None;  // for the next line
};

}  // namespace

ReportTable printTable(const BuiltTable& table, Fields options) {
  return TablePrinter(table, std::move(options)).print();
}

}  // namespace kinscope

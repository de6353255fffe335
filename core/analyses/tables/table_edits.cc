#include "core/analyses/tables/table_edits.h"

#include <algorithm>
#include <numeric>

#include "core/base/text.h"

namespace kinscope {
namespace {

TreeValue textOrNothing(const std::string& text) { return text.empty() ? TreeValue() : text; }

template <typename T>
TreeValue listOrNothing(const std::vector<T>& items) {
  return items.empty() ? TreeValue() : TreeValue::listOf(items);
}

Fields withField(Fields fields, const std::string& name, TreeValue value) {
  fields.set(name, std::move(value));
  return fields;
}

// An index past the end adds a record.
Fields withRecordField(const Fields& options, const std::string& list, std::size_t index,
                       const std::string& field, TreeValue value) {
  TreeValue::List records = options[list].items();
  records.resize(std::max(records.size(), index + 1), Fields());
  records[index] = withField(*records[index].fields(), field, std::move(value));
  return withField(options, list, records);
}

// A label that no longer says anything goes.
Fields withLabel(Fields options, const std::vector<std::string>& keys, const std::string& field,
                 const TreeValue& value) {
  TreeValue::List labels = options["labels"].items();
  for (const std::string& key : keys) {
    auto found = std::ranges::find_if(
        labels, [&](const TreeValue& one) { return (*one.fields())["key"] == key; });
    if (found == labels.end()) found = labels.insert(found, Fields{{"key", key}});
    *found = withField(*found->fields(), field, value);
    if (found->fields()->entries().size() == 1) labels.erase(found);
  }
  return withField(std::move(options), "labels", listOrNothing(labels));
}

Fields withSpans(Fields options, const std::vector<SpanSpec>& spans) {
  TreeValue::List records;
  for (const SpanSpec& span : spans) {
    if (span.from > span.to) continue;
    records.emplace_back(Fields{{"title", span.title},
                                {"from", static_cast<int>(span.from)},
                                {"to", static_cast<int>(span.to)}});
  }
  return withField(std::move(options), "spans", listOrNothing(records));
}

TableAction asking(std::string label, std::string text,
                   std::function<Fields(const std::string&)> options) {
  return {std::move(label), std::move(text), std::move(options)};
}

TableAction giving(std::string label, Fields options) {
  return {std::move(label), std::nullopt,
          [options = std::move(options)](const std::string&) { return options; }};
}

}  // namespace

TableEdits::TableEdits(const BuiltTable& table, Fields options)
    : options_(std::move(options)), spec_(table.spec), headings_(table.headings) {
  for (const BuiltPanel& panel : table.panels) {
    if (spec_.ownPanels || shown_.empty()) shown_.emplace_back();
    RowKeys& rows = shown_.back();
    auto place = rows.end();
    for (auto row = panel.rows.rbegin(); row != panel.rows.rend(); ++row) {
      const auto known = std::ranges::find(rows, row->keys);
      place = known != rows.end() ? known : rows.insert(place, row->keys);
    }
  }
}

Fields TableEdits::withRows(std::optional<std::size_t> panel,
                            const std::function<void(RowKeys&)>& change) const {
  Fields options = options_;
  for (std::size_t p = 0; p < shown_.size(); ++p) {
    if (spec_.ownPanels && panel.value_or(p) != p) continue;
    RowKeys rows = shown_[p];
    change(rows);
    TreeValue::List keep;
    for (const auto& keys : rows) keep.insert(keep.end(), keys.begin(), keys.end());
    options = spec_.ownPanels ? withRecordField(options, "panels", p, "keep", keep)
                              : withField(options, "keep", keep);
  }
  return options;
}

Fields TableEdits::withTextRow(std::optional<std::size_t> panel,
                               const std::vector<std::string>& after,
                               const std::string& label) const {
  if (label.empty()) return options_;
  const Fields placed = withRows(panel, [&](RowKeys& rows) {
    rows.insert(std::ranges::find(rows, after) + 1, {"text:" + label});
  });
  return withRecordField(placed, "text_rows", spec_.textRows.size(), "label", label);
}

TableEdits::Actions TableEdits::ofRow(std::optional<std::size_t> panel,
                                      const std::vector<std::string>& keys,
                                      const std::string& label, const std::string& heading) const {
  Actions actions = {asking("Rename", label,
                            [options = options_, keys](const std::string& text) {
                              return withLabel(options, keys, "label", textOrNothing(text));
                            }),
                     ofRowHeading(keys.front(), heading).front(),
                     asking("Row of text below", "",
                            [edits = *this, panel, keys](const std::string& text) {
                              return edits.withTextRow(panel, keys, text);
                            }),
                     asking("Decimals", "", [options = options_, keys](const std::string& text) {
                       const std::optional<double> decimals = parseNumber(text);
                       return withLabel(options, keys, "decimals",
                                        decimals ? *decimals : textOrNothing(text));
                     })};
  const RowKeys& own = shown_[spec_.ownPanels ? panel.value_or(0) : 0];
  for (const int step : {-1, 1}) {
    if (keys == (step < 0 ? own.front() : own.back())) continue;
    actions.push_back(
        giving(step < 0 ? "Move up" : "Move down", withRows(panel, [&](RowKeys& rows) {
                 const auto row = std::ranges::find(rows, keys);
                 if (keys != (step < 0 ? rows.front() : rows.back()))
                   std::iter_swap(row, row + step);
               })));
  }
  if (own.size() > 1) {
    actions.push_back(
        giving("Hide the row", withRows(panel, [&](RowKeys& rows) { std::erase(rows, keys); })));
  }
  return actions;
}

TableEdits::Actions TableEdits::ofRowHeading(const std::string& key,
                                             const std::string& heading) const {
  return {asking("Heading above", heading, [options = options_, key](const std::string& text) {
    return withLabel(options, {key}, "heading", textOrNothing(text));
  })};
}

TableEdits::Actions TableEdits::ofCell(const std::string& key, std::size_t column) const {
  for (std::size_t i = 0; i < spec_.textRows.size(); ++i) {
    if (key != "text:" + spec_.textRows[i].label) continue;
    std::vector<std::string> cells = spec_.textRows[i].cells;
    cells.resize(std::max(cells.size(), column + 1));
    return {asking("Type", cells[column],
                   [options = options_, cells, i, column](const std::string& text) {
                     TreeValue::List typed(cells.begin(), cells.end());
                     typed[column] = text;
                     return withRecordField(options, "text_rows", i, "cells", typed);
                   })};
  }
  return {};
}

Fields TableEdits::withColumns(const std::vector<std::size_t>& order) const {
  const auto reordered = [&]<typename T>(std::vector<T> items) {
    items.resize(headings_.size());
    TreeValue::List picked;
    for (const std::size_t j : order) picked.emplace_back(items[j]);
    return picked;
  };
  std::vector<double> positions = spec_.columns;
  positions.resize(headings_.size());
  if (spec_.columns.empty()) std::iota(positions.begin(), positions.end(), 1);
  Fields options = withField(options_, "columns", reordered(positions));
  if (!spec_.headings.empty()) options.set("headings", reordered(headings_));
  for (std::size_t p = 0; p < spec_.panels.size(); ++p) {
    if (spec_.panels[p].headings.empty()) continue;
    options = withRecordField(options, "panels", p, "headings",
                              reordered(p == 0 ? headings_ : spec_.panels[p].headings));
  }
  for (std::size_t i = 0; i < spec_.textRows.size(); ++i) {
    options = withRecordField(options, "text_rows", i, "cells", reordered(spec_.textRows[i].cells));
  }
  std::vector<SpanSpec> spans = spec_.spans;
  for (SpanSpec& span : spans) {
    span.from = 1 + std::ranges::count_if(order, [&](std::size_t j) { return j + 1 < span.from; });
    span.to = std::ranges::count_if(order, [&](std::size_t j) { return j < span.to; });
  }
  return withSpans(options, spans);
}

TableEdits::Actions TableEdits::ofColumn(std::optional<std::size_t> panel,
                                         std::size_t column) const {
  std::vector<std::string> headings =
      panel.value_or(0) > 0 ? spec_.panels[*panel].headings : headings_;
  headings.resize(
      std::max(column + 1, (panel ? spec_.panels[*panel].headings : spec_.headings).size()));
  Actions actions = {asking("Rename", headings[column],
                            [options = options_, headings, panel, column](const std::string& text) {
                              TreeValue::List all(headings.begin(), headings.end());
                              all[column] = text;
                              return panel ? withRecordField(options, "panels", *panel, "headings",
                                                             all)
                                           : withField(options, "headings", all);
                            }),
                     asking("Spanning heading from here", "",
                            [options = options_, spans = spec_.spans, column,
                             last = headings_.size()](const std::string& text) {
                              std::vector<SpanSpec> all = spans;
                              if (!text.empty())
                                all.push_back({text, column + 1, std::min(column + 2, last)});
                              return withSpans(options, all);
                            })};
  std::vector<std::size_t> order(headings_.size());
  std::iota(order.begin(), order.end(), 0);
  for (const std::size_t other : {column - 1, column + 1}) {
    if (other >= order.size()) continue;
    std::swap(order[column], order[other]);
    actions.push_back(giving(other < column ? "Move left" : "Move right", withColumns(order)));
    std::swap(order[column], order[other]);
  }
  std::erase(order, column);
  if (!order.empty()) actions.push_back(giving("Hide the column", withColumns(order)));
  return actions;
}

TableEdits::Actions TableEdits::ofSpan(std::size_t span) const {
  const SpanSpec& now = spec_.spans[span];
  const auto as = [options = options_, spans = spec_.spans, span](const SpanSpec& changed) {
    std::vector<SpanSpec> all = spans;
    all[span] = changed;
    return withSpans(options, all);
  };
  Actions actions = {asking("Rename", now.title, [as, now](const std::string& text) {
    return as({text, now.from, text.empty() ? 0 : now.to});
  })};
  if (now.to < headings_.size())
    actions.push_back(giving("Take in the next column", as({now.title, now.from, now.to + 1})));
  if (now.to > now.from)
    actions.push_back(giving("Let go of the last column", as({now.title, now.from, now.to - 1})));
  actions.push_back(giving("Remove the heading", as({now.title, now.from, 0})));
  return actions;
}

TableEdits::Actions TableEdits::ofCorner() const {
  return {asking("Rename", spec_.corner, [options = options_](const std::string& text) {
    return withField(options, "corner", text);
  })};
}

TableEdits::Actions TableEdits::ofPanel(std::size_t panel, const std::string& field,
                                        const std::string& text) const {
  Actions actions = {
      asking("Rename", text, [options = options_, panel, field](const std::string& typed) {
        return withRecordField(options, "panels", panel, field, textOrNothing(typed));
      })};
  for (const std::size_t other : {panel - 1, panel + 1}) {
    TreeValue::List panels = options_["panels"].items();
    if (other >= panels.size()) continue;
    std::swap(panels[panel], panels[other]);
    actions.push_back(giving(other < panel ? "Move the panel up" : "Move the panel down",
                             withField(options_, "panels", panels)));
  }
  return actions;
}

TableEdits::Actions TableEdits::ofLabel(const std::string& key, const std::string& text) const {
  return {asking("Rename", text, [options = options_, key](const std::string& typed) {
    return withLabel(options, {key}, "label", textOrNothing(typed));
  })};
}

}  // namespace kinscope

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <map>
#include <set>
#include <span>

#include "core/analyses/tables/built_table.h"
#include "core/analyses/tables/printed_numbers.h"
#include "core/stats/inference.h"

namespace kinscope {
namespace {

using BuiltRows = std::vector<BuiltRow>;
using ModelTerm = ModelSummary::Coefficient;

// Empty if it has none.
Cell roleOf(const ModelTerm& term, RowMatching matching) {
  if (matching == RowMatching::Role && term.role.isText()) {
    return Cell::keyed("role:" + term.role.key(), term.role.label());
  }
  if (matching != RowMatching::Position || term.term.key() == kConstantKey || term.onRequest)
    return {};
  return Cell::keyed(fmt::format("role:{}", term.position), fmt::format("Term {}", term.position));
}

// The terms that share each role's row. A term that has two roles, or somewhere none, keeps a row
// of its own, so that it never stands in two.
std::map<std::string, std::set<std::string>> termsByRole(const BuiltPanel& panel,
                                                         RowMatching matching) {
  std::map<std::string, std::set<std::string>> roles, terms;
  for (const BuiltColumn& column : panel.columns) {
    if (column.model == nullptr) continue;
    for (const ModelTerm& term : column.model->coefficients) {
      roles[term.term.key()].insert(roleOf(term, matching).key());
    }
  }
  for (const auto& [term, own] : roles) {
    if (own.size() == 1 && !own.begin()->empty()) terms[*own.begin()].insert(term);
  }
  return terms;
}

// Every term once, in order of appearance. One that ends every model, as the constant does, is
// last.
BuiltRows matchedTerms(const BuiltPanel& panel, RowMatching matching) {
  auto byRole = termsByRole(panel, matching);
  std::list<BuiltRow> rows;
  std::map<std::string, std::list<BuiltRow>::iterator> known;
  for (std::size_t j = 0; j < panel.columns.size(); ++j) {
    const ModelSummary* model = panel.columns[j].model;
    auto place = rows.end();
    for (std::size_t i = model != nullptr ? model->coefficients.size() : 0; i-- > 0;) {
      const ModelTerm& term = model->coefficients[i];
      const Cell role = roleOf(term, matching);
      const std::set<std::string>& sharing = byRole[role.key()];
      const bool hasRole = sharing.contains(term.term.key()),
                 shares = hasRole && sharing.size() > 1;
      const auto [found, added] = known.try_emplace(shares ? role.key() : term.term.key());
      if (added) {
        found->second = rows.insert(
            place,
            {.keys = {found->first}, .label = term.term.label(), .onRequest = term.onRequest});
        if (hasRole) found->second->aliases = {role.key()};
        if (shares) found->second->aliases.assign(sharing.begin(), sharing.end());
        found->second->estimates.resize(panel.columns.size());
      }
      place = found->second;
      if (shares && place->label != term.term.label()) place->label = role.label();
      place->estimates[j] = &term;
    }
  }
  return {rows.begin(), rows.end()};
}

// What the user set for the row under any of its names.
std::optional<int> applyLabel(BuiltRow& row, const TableSpec& spec) {
  std::vector<std::string> names = row.aliases;
  names.push_back(row.keys.front());
  std::optional<int> decimals;
  for (const std::string& name : names) {
    const auto found = spec.labels.find(name);
    if (found == spec.labels.end()) continue;
    row.label = spec.labelOf(name, row.label);
    row.relabelled |= !found->second.label.empty();
    if (!found->second.heading.empty()) row.heading = found->second.heading;
    if (found->second.decimals) decimals = found->second.decimals;
  }
  return decimals;
}

BuiltRows estimateRows(const TableSpec& spec, const BuiltPanel& panel) {
  const bool twoLines = std::ranges::any_of(panel.columns, [](const BuiltColumn& column) {
    return column.model && column.model->beneath != ModelSummary::Beneath::Nothing;
  });
  BuiltRows rows = matchedTerms(panel, spec.matching);
  for (BuiltRow& row : rows) {
    const int decimals = applyLabel(row, spec).value_or(spec.decimals);
    for (std::size_t j = 0; j < row.estimates.size(); ++j) {
      PrintedEstimate printed;
      if (const ModelTerm* term = row.estimates[j]) {
        printed = printEstimate(term->estimate, term->se, decimals);
        // A mean or an extreme of four digits is often a year.
        const bool described = panel.columns[j].model->beneath != ModelSummary::Beneath::Error;
        if (described && decimals > 0 && std::abs(term->estimate) < 1e4)
          std::erase(printed.estimate, ',');
        printed.estimate += starsFor(term->p, spec.starLevels);
      }
      row.cells.push_back(printed.estimate);
      if (twoLines) row.beneath.push_back(printed.error);
    }
  }
  return rows;
}

void addStatistic(BuiltRows& rows, const TableSpec& spec, const BuiltPanel& panel, std::size_t j,
                  const Value& value, bool onRequest) {
  if (value.title.empty()) return;
  const std::string key = "stat:" + value.name;
  auto row = std::ranges::find_if(rows, [&](const BuiltRow& one) { return one.answersTo(key); });
  if (row == rows.end()) {
    row = rows.insert(row, {.kind = BuiltRow::Kind::Statistic,
                            .keys = {key},
                            .label = value.title,
                            .onRequest = onRequest});
    row->cells.resize(panel.columns.size());
  }
  const std::optional<int> decimals = applyLabel(*row, spec);
  row->cells[j] = visibleNumber(value.number, decimals ? Format::fixed(*decimals) : value.format);
  const Value* p = panel.columns[j].model->find(value.name + "_p");
  if (p != nullptr && spec.starsTests) row->cells[j] += starsFor(p->number, spec.starLevels);
}

BuiltRows statisticRows(const TableSpec& spec, const BuiltPanel& panel) {
  BuiltRows rows;
  for (const auto list : {&ModelSummary::statistics, &ModelSummary::details}) {
    for (std::size_t j = 0; j < panel.columns.size(); ++j) {
      if (panel.columns[j].model == nullptr) continue;
      for (const Value& value : panel.columns[j].model->*list) {
        addStatistic(rows, spec, panel, j, value, list == &ModelSummary::details);
      }
    }
  }
  return rows;
}

bool isHiddenTerm(const BuiltRow& row, const TableSpec& spec) {
  const auto hidden = [&](const ModelTerm* term) {
    return term == nullptr || std::ranges::any_of(spec.hiddenTerms, [&](const std::string& start) {
             return term->term.key().starts_with(start) || term->term.label().starts_with(start);
           });
  };
  return row.kind == BuiltRow::Kind::Estimate && std::ranges::all_of(row.estimates, hidden);
}

// A panel that lists its rows has just those, in that order.
BuiltRows chosenRows(const TableSpec& spec, const BuiltPanel& panel) {
  BuiltRows left = panel.offered, rows;
  std::erase_if(left, [&](const BuiltRow& row) {
    return isHiddenTerm(row, spec) || (row.onRequest && panel.spec.keep.empty());
  });
  if (panel.spec.keep.empty()) return left;
  for (const std::string& key : panel.spec.keep) {
    const auto row =
        std::ranges::find_if(left, [&](const BuiltRow& one) { return one.answersTo(key); });
    if (row == left.end()) continue;
    rows.push_back(std::move(*row));
    left.erase(row);
  }
  return rows;
}

// False if they are not of one label and kind, or if some column has both.
bool mergeInto(BuiltRow& row, const BuiltRow& other) {
  if (row.label != other.label || row.kind != other.kind || !(row.relabelled || other.relabelled))
    return false;
  for (std::size_t j = 0; j < row.cells.size(); ++j) {
    if (!row.cells[j].empty() && !other.cells[j].empty()) return false;
  }
  for (std::size_t j = 0; j < row.cells.size(); ++j) {
    row.cells[j] += other.cells[j];
    if (!row.beneath.empty()) row.beneath[j] += other.beneath[j];
    if (!row.counts.empty()) row.counts[j] += other.counts[j];
    if (!row.estimates.empty() && row.estimates[j] == nullptr)
      row.estimates[j] = other.estimates[j];
  }
  row.keys.insert(row.keys.end(), other.keys.begin(), other.keys.end());
  row.relabelled = true;
  return true;
}

void printMarks(BuiltRow& row, const TableSpec& spec, const BuiltPanel& panel) {
  for (std::size_t j = 0; j < row.counts.size(); ++j) {
    const ModelSummary* model = panel.columns[j].model;
    if (model == nullptr || model->data.empty() || model->coefficients.empty()) continue;
    row.cells[j] = row.counts[j] == 0                             ? spec.marks.no
                   : row.counts[j] < std::ranges::max(row.counts) ? "Some"
                                                                  : spec.marks.yes;
  }
}

void fillPanel(BuiltPanel& panel, const TableSpec& spec) {
  panel.offered = estimateRows(spec, panel);
  for (BuiltRow& row : factRows(spec, panel, chosenRows(spec, panel))) {
    applyLabel(row, spec);
    panel.offered.push_back(std::move(row));
  }
  for (BuiltRow& row : statisticRows(spec, panel)) panel.offered.push_back(std::move(row));
  for (BuiltRow& row : chosenRows(spec, panel)) {
    const auto takes = [&](BuiltRow& earlier) { return mergeInto(earlier, row); };
    if (std::ranges::none_of(panel.rows, takes)) panel.rows.push_back(std::move(row));
  }
  for (BuiltRow& row : panel.rows) printMarks(row, spec, panel);
}

// Those after its last estimate.
std::span<const BuiltRow> lastRows(const BuiltPanel& panel) {
  const auto estimate = std::ranges::find(panel.rows.rbegin(), panel.rows.rend(),
                                          BuiltRow::Kind::Estimate, &BuiltRow::kind);
  return {estimate.base(), panel.rows.end()};
}

}  // namespace

bool BuiltRow::answersTo(const std::string& key) const {
  return std::ranges::count(keys, key) + std::ranges::count(aliases, key) > 0;
}

void arrangeRows(BuiltTable& table) {
  for (BuiltPanel& panel : table.panels) fillPanel(panel, table.spec);
  for (const BuiltRow& row : lastRows(table.panels.front())) {
    const auto hasIt = [&](const BuiltPanel& panel) {
      const bool sameColumns = panel.spec.headings.empty() || &panel == table.panels.data();
      return sameColumns && std::ranges::any_of(lastRows(panel), [&](const BuiltRow& other) {
               return other.keys == row.keys && other.cells == row.cells;
             });
    };
    if (std::ranges::all_of(table.panels, hasIt)) table.foot.push_back(row);
  }
}

}  // namespace kinscope

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "core/analyses/model_summaries.h"
#include "core/analyses/tables/built_table.h"
#include "core/analyses/tables/printed_numbers.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

const std::string kUnnamedErrors = "those of the analysis";

// Of a panel's column that has a model. Empty if there is nothing to say.
using TextOfColumn = std::function<std::string(const BuiltPanel&, std::size_t)>;

std::string panelName(const BuiltTable& table, std::size_t p) {
  while (p > 0 && table.panels[p].spec.title.empty() && table.panels[p].spec.section.empty()) --p;
  const PanelSpec& spec = table.panels[p].spec;
  const bool bySection = !spec.section.empty() && (spec.title.empty() || spec.title.ends_with(':'));
  const std::string title = withStatistics(bySection ? spec.section : spec.title, table.panels[p]);
  constexpr std::size_t kLettered = std::string_view("Panel A").size();
  if (title.starts_with("Panel ") && title.find_first_of(".:") == kLettered) {
    return title.substr(0, kLettered);
  }
  if (!title.empty() && !title.ends_with(':')) return "“" + title + "”";
  return p < 2 ? (p == 0 ? "the first panel" : "the second panel") : fmt::format("panel {}", p + 1);
}

std::string columnNames(const std::set<std::size_t>& columns, bool numbered) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const std::size_t j : columns) {
    names.push_back(numbered ? fmt::format("({})", j + 1) : std::to_string(j + 1));
  }
  return (numbered ? "" : columns.size() > 1 ? "columns " : "column ") + listed(names);
}

// "robust", or "robust in (1) and (2); clustered in (3)". Panels are named only if the text varies
// down a column.
std::string byPlace(const BuiltTable& table, const TextOfColumn& textOf,
                    bool alwaysPlaced = false) {
  struct Placed {
    std::string text;
    std::set<std::size_t> columns;
    std::map<std::size_t, std::set<std::size_t>> byPanel;
  };
  std::vector<Placed> all;
  std::map<std::size_t, std::set<std::string>> inColumn, inPanel;
  for (std::size_t p = 0; p < table.panels.size(); ++p) {
    for (std::size_t j = 0; j < table.headings.size(); ++j) {
      const std::string text = table.panels[p].columns[j].model ? textOf(table.panels[p], j) : "";
      if (text.empty()) continue;
      auto placed = std::ranges::find(all, text, &Placed::text);
      if (placed == all.end()) placed = all.insert(placed, {text});
      placed->columns.insert(j);
      placed->byPanel[p].insert(j);
      inColumn[j].insert(text);
      inPanel[p].insert(text);
    }
  }
  const bool byColumn =
      std::ranges::all_of(inColumn, [](const auto& one) { return one.second.size() == 1; });
  std::vector<std::string> parts;
  for (const Placed& placed : all) {
    std::vector<std::string> places;
    for (const auto& [p, columns] : placed.byPanel) {
      const std::string within =
          inPanel[p].size() > 1 ? columnNames(columns, table.spec.numbered) + " of " : "";
      const std::string place = within + panelName(table, p);
      if (std::ranges::count(places, place) == 0) places.push_back(place);
    }
    const std::string where =
        byColumn ? columnNames(placed.columns, table.spec.numbered) : listed(places);
    parts.push_back(all.size() > 1 || alwaysPlaced ? fmt::format("{} in {}", placed.text, where)
                                                   : placed.text);
  }
  return join(parts, "; ");
}

bool showsRow(const BuiltPanel& panel, const std::string& key) {
  return std::ranges::any_of(panel.rows, [&](const BuiltRow& row) { return row.answersTo(key); });
}

// Whether the column has an estimate in print, with that beneath it.
bool printsBeneath(const BuiltPanel& panel, std::size_t j, ModelSummary::Beneath what) {
  return panel.columns[j].model->beneath == what &&
         std::ranges::any_of(panel.rows, [&](const BuiltRow& row) {
           return !row.estimates.empty() && row.estimates[j] != nullptr;
         });
}

std::string labelsOf(const std::vector<Cell>& terms) {
  std::vector<std::string> labels;
  labels.reserve(terms.size());
  for (const Cell& term : terms) labels.push_back(term.label());
  return listed(labels);
}

// "Treatment is schooling in (1); experience in (2).", until the user gives the row a label.
void addRoleNotes(std::vector<std::string>& notes, const BuiltTable& table) {
  std::set<std::string> seen;
  for (const BuiltPanel& panel : table.panels) {
    for (const BuiltRow& row : panel.rows) {
      const auto differs = [&](const ModelSummary::Coefficient* one) {
        return one != nullptr && one->term.label() != row.label;
      };
      if (row.relabelled || std::ranges::none_of(row.estimates, differs)) continue;
      if (!seen.insert(row.keys.front()).second) continue;
      const auto termOf = [&](const BuiltPanel& own, std::size_t j) {
        const auto same = std::ranges::find(own.rows, row.keys, &BuiltRow::keys);
        return same != own.rows.end() && same->estimates[j] ? same->estimates[j]->term.label() : "";
      };
      notes.push_back(row.label + " is " + byPlace(table, termOf) + ".");
    }
  }
}

// Estimates that no panel shows, and that no row of controls stands for.
std::vector<std::string> unshownTerms(const BuiltTable& table) {
  std::vector<std::string> labels;
  for (const BuiltPanel& panel : table.panels) {
    for (const BuiltRow& row : panel.offered) {
      const std::string& key = row.keys.front();
      const auto shows = [&](const BuiltPanel& any) { return showsRow(any, key); };
      if (row.onRequest || row.estimates.empty() || std::ranges::any_of(table.panels, shows))
        continue;
      const auto stated = [&](const Cell& control) {
        return isOfTerm(key, control.key()) &&
               (showsRow(panel, "stat:controls") || showsRow(panel, "control:" + control.key()));
      };
      for (std::size_t j = 0; j < row.estimates.size(); ++j) {
        const ModelSummary* model = panel.columns[j].model;
        if (row.estimates[j] == nullptr || model->beneath != ModelSummary::Beneath::Error) continue;
        if (std::ranges::none_of(model->controls, stated) &&
            std::ranges::count(labels, row.label) == 0) {
          labels.push_back(row.label);
        }
      }
    }
  }
  return labels;
}

}  // namespace

std::string withStatistics(std::string text, const BuiltPanel& panel) {
  for (std::size_t open = text.find('{'); open != text.npos; open = text.find('{', open + 1)) {
    const std::size_t close = text.find('}', open);
    if (close == text.npos) break;
    std::vector<const Value*> values;
    for (const BuiltColumn& column : panel.columns) {
      const Value* value =
          column.model ? column.model->find(text.substr(open + 1, close - open - 1)) : nullptr;
      if (value != nullptr) values.push_back(value);
    }
    if (values.empty()) continue;
    const auto [least, most] = std::ranges::minmax(values, {}, &Value::number);
    const std::string low = visibleNumber(least->number, least->format);
    const std::string high = visibleNumber(most->number, most->format);
    text.replace(open, close - open + 1, low == high ? low : fmt::format("{} to {}", low, high));
  }
  return text;
}

std::vector<std::string> tableNotes(const BuiltTable& table) {
  using Beneath = ModelSummary::Beneath;
  const TableSpec& spec = table.spec;
  std::vector<std::string> notes;
  const auto say = [&](const char* lead, const TextOfColumn& textOf, bool alwaysPlaced = false) {
    const std::string phrase = byPlace(table, textOf, alwaysPlaced);
    if (!phrase.empty()) notes.push_back(lead + phrase + ".");
    return !phrase.empty();
  };
  if (spec.outcome == OutcomePlace::Note && spec.panelsBy != ModelTrait::Outcome &&
      spec.spansBy != ModelTrait::Outcome) {
    say("The outcome is ",
        [](const BuiltPanel& panel, std::size_t j) { return panel.columns[j].model->outcome; });
  }
  addRoleNotes(notes, table);
  const bool hasErrors =
      say("Standard errors, in parentheses, are ", [](const BuiltPanel& panel, std::size_t j) {
        const std::string& errors = panel.columns[j].model->errors;
        if (!printsBeneath(panel, j, Beneath::Error)) return std::string();
        return errors.empty() ? kUnnamedErrors : errors;
      });
  if (hasErrors && notes.back().ends_with("are " + kUnnamedErrors + "."))
    notes.back() = "Standard errors are in parentheses.";
  say(
      "",
      [](const BuiltPanel& panel, std::size_t j) {
        return printsBeneath(panel, j, Beneath::Deviation)
                   ? "Means have their standard deviations in parentheses"
                   : "";
      },
      hasErrors);
  say("The controls are ", [](const BuiltPanel& panel, std::size_t j) {
    return showsRow(panel, "stat:controls")
               ? labelsOf(unshownControls(*panel.columns[j].model, panel.rows))
               : "";
  });
  say("The fixed effects are for ", [](const BuiltPanel& panel, std::size_t j) {
    return showsRow(panel, "stat:effects") ? labelsOf(panel.columns[j].model->effects) : "";
  });
  if (const std::vector<std::string> hidden = unshownTerms(table); !hidden.empty()) {
    notes.push_back("Not shown: " + listed(hidden, "and", 6) + ".");
  }
  std::vector<std::string> legend;
  for (const double level : spec.starLevels) {
    legend.push_back(fmt::format("{} p < {}", std::string(legend.size() + 1, '*'), level));
  }
  if (!legend.empty()) notes.push_back(join(legend, ", ") + ".");
  std::vector<std::string> ofPanels;
  for (const BuiltPanel& panel : table.panels) {
    if (!panel.spec.note.empty()) ofPanels.push_back(withStatistics(panel.spec.note, panel));
  }
  if (!ofPanels.empty()) notes.push_back(join(ofPanels, " "));
  if (!spec.note.empty()) notes.push_back(spec.note);
  return notes;
}

}  // namespace kinscope

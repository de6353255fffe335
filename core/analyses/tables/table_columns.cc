#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/analyses/tables/built_table.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

using BuiltColumns = std::vector<BuiltColumn>;

using RunModels = std::span<const ModelSummary>;

// Labels alone do not tell runs apart, since disclosure control blanks those that it withholds.
std::vector<RunModels> runsOf(const Report& report) {
  std::vector<RunModels> runs;
  for (const ModelSummary& model : report.models) {
    const bool continues = !runs.empty() && runs.back().front().run == model.run &&
                           std::ranges::count(runs.back(), model.key, &ModelSummary::key) == 0;
    if (continues) {
      runs.back() = {runs.back().data(), runs.back().size() + 1};
    } else {
      runs.emplace_back(&model, 1);
    }
  }
  return runs;
}

// Each is wanted by its whole label, or by its group or its variant. One that disclosure control
// has taken out keeps its place, with no models.
std::vector<RunModels> chosenRuns(const Report& report, const std::vector<std::string>& wanted) {
  const std::vector<RunModels> all = runsOf(report);
  std::vector<RunModels> chosen;
  for (const std::string& part : wanted) {
    bool found = false;
    for (const RunModels run : all) {
      const std::string& label = run.front().run;
      if (label != part && !label.starts_with(part + "; ") && !label.ends_with("; " + part))
        continue;
      found = true;
      if (std::ranges::none_of(chosen, [&](RunModels one) { return one.data() == run.data(); }))
        chosen.push_back(run);
    }
    if (!found && report.censored && !all.front().front().run.empty()) chosen.emplace_back();
  }
  return chosen.empty() ? all : chosen;
}

// A list that names none of an analysis's models or runs leaves it its usual ones.
void appendColumns(BuiltColumns& columns, const PanelSpec& spec, const std::string& id,
                   const Report& report) {
  if (report.models.empty()) {
    if (report.censored) return columns.push_back({nullptr, id, report.name});
    throw Error("The analysis {} has no estimates to put in a column.", inQuotes(report.name));
  }
  std::vector<std::string> keys = spec.models;
  std::erase_if(keys, [&](const std::string& key) {
    return std::ranges::count(report.models, key, &ModelSummary::key) == 0;
  });
  for (const RunModels run : chosenRuns(report, spec.runs)) {
    const RunModels pattern = run.empty() ? runsOf(report).front() : run;
    for (const ModelSummary& model : pattern) {
      if (!keys.empty() || model.onRequest) continue;
      columns.push_back({run.empty() ? nullptr : &model, id, report.name});
    }
    for (const std::string& key : keys) {
      const auto model = std::ranges::find(run, key, &ModelSummary::key);
      columns.push_back({model != run.end() ? &*model : nullptr, id, report.name});
    }
  }
}

BuiltColumns pickColumns(const BuiltColumns& all, const std::vector<double>& positions,
                         double least) {
  BuiltColumns picked;
  for (const double position : positions) {
    if (position != std::floor(position) || position < least || position > std::ssize(all)) {
      throw Error("There is no column {}: the chosen analyses give {}.", position,
                  counted(all.size(), "column"));
    }
    picked.push_back(position == 0 ? BuiltColumn() : all[static_cast<std::size_t>(position) - 1]);
  }
  return positions.empty() ? all : picked;
}

// What a column has in common with those above and below it. Equal ones go by their order.
std::string placeOf(const BuiltColumn& column, ModelTrait panelsBy) {
  if (panelsBy == ModelTrait::Model) return column.analysis + '\n' + column.model->run;
  return panelsBy == ModelTrait::Analysis ? column.model->rows : column.model->key;
}

std::vector<BuiltPanel> dividePanel(const BuiltPanel& whole, const TableSpec& spec) {
  std::vector<BuiltPanel> panels;
  std::vector<std::string> places;
  for (const BuiltColumn& column : whole.columns) {
    if (column.model == nullptr) continue;
    const std::string text = column.traitText(spec.panelsBy);
    const std::string key =
        "panel:" + (spec.panelsBy == ModelTrait::Analysis ? column.analysis : text);
    auto panel = std::ranges::find(panels, key, &BuiltPanel::key);
    if (panel == panels.end()) {
      const auto letter = static_cast<char>('A' + panels.size());
      const std::string lead = panels.size() < 26 ? fmt::format("Panel {}. ", letter) : "";
      panel = panels.insert(panel, {whole.spec, key});
      panel->spec.title = spec.labelOf(key, lead + text);
    }
    const std::string place = placeOf(column, spec.panelsBy);
    panel->columns.resize(places.size() + 1);
    std::size_t j = 0;
    while (j < places.size() && (places[j] != place || panel->columns[j].model != nullptr)) ++j;
    if (j == places.size()) places.push_back(place);
    panel->columns[j] = column;
    panel->columns.resize(places.size());
  }
  // Panels of equal size that would only be staggered, such as one of OLS and one of 2SLS, close
  // up.
  const auto filled = [](const BuiltPanel& panel) {
    return std::ranges::count_if(panel.columns, [](const BuiltColumn& one) { return one.model; });
  };
  if (panels.empty()) return {whole};
  const auto isOwnShare = [&](const BuiltPanel& panel) {
    return filled(panel) * std::ssize(panels) == std::ssize(places);
  };
  if (std::ranges::all_of(panels, isOwnShare)) {
    for (BuiltPanel& panel : panels) {
      std::erase_if(panel.columns, [](const BuiltColumn& one) { return one.model == nullptr; });
    }
  }
  return panels;
}

// The method, or else the outcome, if it is the same all the way down.
std::string usualHeading(const BuiltTable& table, std::size_t j) {
  for (const ModelTrait trait : {ModelTrait::Model, ModelTrait::Outcome}) {
    if (trait == table.spec.panelsBy || trait == table.spec.spansBy) continue;
    std::vector<std::string> texts;
    for (const BuiltPanel& panel : table.panels) {
      if (!panel.spec.headings.empty() && &panel != table.panels.data()) break;
      if (panel.columns[j].model != nullptr) texts.push_back(panel.columns[j].traitText(trait));
    }
    if (!texts.empty() && std::ranges::count(texts, texts[0]) == std::ssize(texts)) return texts[0];
  }
  return "";
}

void requireRoomFor(const std::vector<std::string>& headings, std::size_t columns) {
  if (headings.size() <= columns) return;
  throw Error("There are {} for {}.", counted(headings.size(), "heading"),
              counted(columns, "column"));
}

}  // namespace

std::string BuiltColumn::traitText(ModelTrait trait) const {
  if (model == nullptr) return "";
  switch (trait) {
    case ModelTrait::Analysis:
      return name;
    case ModelTrait::Sample:
      return model->rows.empty() ? "All" : model->rows;
    case ModelTrait::Outcome:
      return model->outcome;
    case ModelTrait::Model:
      return model->title;
    case ModelTrait::None:
      break;
  }
  return "";
}

BuiltTable arrangeColumns(TableSpec asked, const Workspace& workspace) {
  BuiltTable table{std::move(asked)};
  const TableSpec& spec = table.spec;
  for (const PanelSpec& panel : spec.panels) {
    BuiltColumns columns;
    for (const std::string& id : panel.analyses)
      appendColumns(columns, panel, id, workspace.earlier(id));
    table.panels.push_back({panel, "", pickColumns(columns, panel.columns, 0)});
  }
  if (spec.panelsBy != ModelTrait::None) table.panels = dividePanel(table.panels.front(), spec);
  std::size_t count = 0;
  for (const BuiltPanel& panel : table.panels) count = std::max(count, panel.columns.size());
  for (BuiltPanel& panel : table.panels) {
    panel.columns.resize(count);
    panel.columns = pickColumns(panel.columns, spec.columns, 1);
    requireRoomFor(panel.spec.headings, panel.columns.size());
  }
  count = table.panels.front().columns.size();
  requireRoomFor(spec.headings, count);
  const std::vector<std::string>& first = table.panels.front().spec.headings;
  table.headings = first.empty() ? spec.headings : first;
  while (table.headings.size() < count)
    table.headings.push_back(usualHeading(table, table.headings.size()));
  for (const SpanSpec& span : spec.spans) {
    if (span.from <= span.to && span.to <= count) continue;
    throw Error("The heading {} cannot span the columns {} to {}: the table has {}.",
                inQuotes(span.title), span.from, span.to, counted(count, "column"));
  }
  return table;
}

}  // namespace kinscope

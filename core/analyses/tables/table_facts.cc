#include <algorithm>
#include <functional>

#include "core/analyses/model_summaries.h"
#include "core/analyses/tables/built_table.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

using FactsOf = std::function<std::vector<Cell>(const ModelSummary&)>;

// "a & (b | c)" has two; "a & b | c" has one.
std::vector<std::string> conditionsOf(const std::string& formula) {
  std::vector<std::string> parts(1);
  int depth = 0;
  char quote = 0;
  for (const char c : formula) {
    if (quote == 0 && depth == 0 && c == '|') return {formula};
    if (quote == 0 && depth == 0 && c == '&') {
      parts.emplace_back();
      continue;
    }
    parts.back() += c;
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || c == '\'' || c == '`') {
      quote = c;
    } else if (c == '(' || c == ')') {
      depth += c == '(' ? 1 : -1;
    }
  }
  for (std::string& part : parts) part = std::string(trimmed(part));
  std::erase(parts, "");
  return parts;
}

class FactRows {
 public:
  explicit FactRows(const BuiltPanel& panel) : columns_(panel.columns) {}

  void addWords(std::string key, std::string label,
                const std::function<std::string(const ModelSummary&)>& text) {
    BuiltRow& row = add(BuiltRow::Kind::Words, std::move(key), std::move(label));
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (columns_[j].model != nullptr) row.cells[j] = text(*columns_[j].model);
    }
  }

  void addText(const TextRowSpec& text) {
    BuiltRow& row = add(BuiltRow::Kind::Words, "text:" + text.label, text.label);
    std::copy_n(text.cells.begin(), std::min(text.cells.size(), columns_.size()),
                row.cells.begin());
  }

  // A row for each fact that some column has.
  void addMarks(const FactsOf& factsOf) {
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (columns_[j].model == nullptr || columns_[j].model->coefficients.empty()) continue;
      for (const Cell& fact : factsOf(*columns_[j].model)) {
        const auto known = std::ranges::find_if(
            rows, [&](const BuiltRow& row) { return row.answersTo(fact.key()); });
        BuiltRow& row =
            known != rows.end() ? *known : add(BuiltRow::Kind::Marks, fact.key(), fact.label());
        row.counts.resize(columns_.size());
        row.counts[j] = 1;
      }
    }
  }

  // `all` names the one row for all of them.
  void addHeldFixed(ControlRows how, const Cell& all, const std::string& prefix,
                    const std::string& suffix, const FactsOf& termsOf) {
    if (how == ControlRows::None) return;
    addMarks([&](const ModelSummary& model) {
      std::vector<Cell> facts = termsOf(model);
      for (Cell& fact : facts) {
        fact =
            how == ControlRows::One ? all : Cell::keyed(prefix + fact.key(), fact.label() + suffix);
      }
      return facts;
    });
  }

  bool any(const std::function<bool(const ModelSummary&)>& holds) const {
    return std::ranges::any_of(
        columns_, [&](const BuiltColumn& one) { return one.model && holds(*one.model); });
  }

  std::vector<BuiltRow> rows;

 private:
  BuiltRow& add(BuiltRow::Kind kind, std::string key, std::string label) {
    return rows.emplace_back(BuiltRow{.kind = kind,
                                      .keys = {std::move(key)},
                                      .label = std::move(label),
                                      .cells = std::vector<std::string>(columns_.size())});
  }

  const std::vector<BuiltColumn>& columns_;
};

void addSampleRows(FactRows& facts, const TableSpec& spec) {
  if (spec.sample == SampleRows::None) return;
  const bool namesData =
      spec.sample != SampleRows::IfRestricted && facts.any([&](const ModelSummary& one) {
        return !one.data.empty() && facts.any([&](const ModelSummary& other) {
          return !other.data.empty() && other.data != one.data;
        });
      });
  if (namesData)
    facts.addWords("stat:data", "Data", [](const ModelSummary& model) { return model.data; });
  if (spec.sample == SampleRows::Conditions) {
    return facts.addMarks([](const ModelSummary& model) {
      std::vector<Cell> all;
      for (const std::string& part : split(model.rows, ';')) {
        for (const std::string& one : conditionsOf(part))
          all.push_back(Cell::keyed("where:" + one, one));
      }
      return all;
    });
  }
  const bool statedElsewhere =
      spec.panelsBy == ModelTrait::Sample || spec.spansBy == ModelTrait::Sample;
  if (statedElsewhere || !facts.any([](const ModelSummary& model) { return !model.rows.empty(); }))
    return;
  facts.addWords("stat:sample", "Sample",
                 [](const ModelSummary& model) { return model.rows.empty() ? "All" : model.rows; });
}

}  // namespace

std::vector<Cell> unshownControls(const ModelSummary& model, const std::vector<BuiltRow>& shown) {
  std::vector<std::string> keys;
  for (const BuiltRow& row : shown) {
    keys.insert(keys.end(), row.keys.begin(), row.keys.end());
    keys.insert(keys.end(), row.aliases.begin(), row.aliases.end());
  }
  std::vector<Cell> controls = model.controls;
  std::erase_if(controls, [&](const Cell& control) {
    return std::ranges::any_of(model.coefficients, [&](const ModelSummary::Coefficient& one) {
      return isOfTerm(one.term.key(), control.key()) &&
             std::ranges::count(keys, one.term.key()) > 0;
    });
  });
  return controls;
}

std::vector<BuiltRow> factRows(const TableSpec& spec, const BuiltPanel& panel,
                               const std::vector<BuiltRow>& shown) {
  FactRows facts(panel);
  if (spec.outcome == OutcomePlace::Row) {
    facts.addWords("stat:outcome", "Outcome",
                   [](const ModelSummary& model) { return model.outcome; });
  }
  addSampleRows(facts, spec);
  facts.addHeldFixed(spec.controls, Cell::keyed("stat:controls", "Controls"), "control:", "",
                     [&](const ModelSummary& model) { return unshownControls(model, shown); });
  facts.addHeldFixed(spec.effects, Cell::keyed("stat:effects", "Fixed effects"),
                     "effect:", " fixed effects",
                     [](const ModelSummary& model) { return model.effects; });
  for (const TextRowSpec& text : spec.textRows) facts.addText(text);
  return facts.rows;
}

}  // namespace kinscope

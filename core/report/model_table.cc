#include "core/report/model_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {
namespace {

// An empty cell would print as a dash, which means “could not be computed”.
const Cell kBlank = Cell::keyed(" ", "");

template <typename T, typename Key>
const T* findBy(const std::vector<T>& items, const std::string& wanted, Key key) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const T& item) { return key(item) == wanted; });
  return found == items.end() ? nullptr : &*found;
}

// Every term once, in order of appearance. One that ends every model, as the constant does, is
// last.
std::vector<Cell> termsOf(const std::vector<ModelSummary>& models) {
  std::vector<Cell> terms;
  for (const ModelSummary& model : models) {
    auto place = terms.end();
    for (std::size_t i = model.coefficients.size(); i-- > 0;) {
      const Cell& next = model.coefficients[i].term;
      const auto known = std::find_if(terms.begin(), terms.end(),
                                      [&](const Cell& term) { return term.key() == next.key(); });
      place = known != terms.end() ? known : terms.insert(place, next);
    }
  }
  return terms;
}

void addTermRows(ReportTable& table, const Cell& term, const std::vector<ModelSummary>& models,
                 const ModelTableOptions& options) {
  const Format format = Format::fixed(options.decimals);
  std::vector<Cell> estimates = {term};
  std::vector<Cell> errors = {Cell()};
  for (const ModelSummary& model : models) {
    const auto* found =
        findBy(model.coefficients, term.key(), [](const auto& item) { return item.term.key(); });
    if (found == nullptr) {
      estimates.push_back(kBlank);
      errors.push_back(kBlank);
      continue;
    }
    const auto stars = std::count_if(options.starLevels.begin(), options.starLevels.end(),
                                     [&](double level) { return found->p < level; });
    estimates.emplace_back(formatNumber(found->estimate, format) + std::string(stars, '*'));
    errors.push_back(isMissing(found->se) ? kBlank : "(" + formatNumber(found->se, format) + ")");
  }
  table.add(std::move(estimates));
  table.add(std::move(errors));
}

void addStatisticRows(ReportTable& table, const std::vector<ModelSummary>& models) {
  std::vector<std::string> titles;
  for (const ModelSummary& model : models) {
    for (const Value& statistic : model.statistics) {
      if (std::count(titles.begin(), titles.end(), statistic.title) == 0) {
        titles.push_back(statistic.title);
      }
    }
  }
  for (const std::string& title : titles) {
    std::vector<Cell> row = {title};
    for (const ModelSummary& model : models) {
      const Value* found =
          findBy(model.statistics, title, [](const Value& value) { return value.title; });
      row.push_back(found != nullptr ? formatNumber(found->number, found->format) : kBlank);
    }
    table.add(std::move(row));
  }
}

// "robust", or "robust in (1) and (2); clustered in (3)".
std::string byColumn(const std::vector<ModelSummary>& models, std::string ModelSummary::*field) {
  std::vector<std::string> values;
  std::vector<std::vector<std::string>> columns;
  for (std::size_t j = 0; j < models.size(); ++j) {
    const std::size_t at =
        std::find(values.begin(), values.end(), models[j].*field) - values.begin();
    if (at == values.size()) {
      values.push_back(models[j].*field);
      columns.emplace_back();
    }
    columns[at].push_back(fmt::format("({})", j + 1));
  }
  for (std::size_t i = 0; values.size() > 1 && i < values.size(); ++i) {
    values[i] += " in " + listed(columns[i]);
  }
  return join(values, "; ");
}

}  // namespace

ReportTable modelTable(const std::vector<ModelSummary>& models, const ModelTableOptions& options) {
  ReportTable table{.name = "models", .title = options.title, .columns = {{"term", "Term"}}};
  for (std::size_t j = 1; j <= models.size(); ++j) {
    table.columns.push_back({fmt::format("model_{}", j),
                             fmt::format("({}) {}", j, models[j - 1].title),
                             Format::fixed(options.decimals)});
  }
  std::vector<std::string> hidden;
  for (const Cell& term : termsOf(models)) {
    const auto hides = [&](const std::string& start) {
      return term.key().starts_with(start) || term.label().starts_with(start);
    };
    if (std::any_of(options.hiddenTerms.begin(), options.hiddenTerms.end(), hides)) {
      hidden.push_back(term.label());
    } else {
      addTermRows(table, term, models, options);
    }
  }
  if (std::ranges::any_of(models, [](const ModelSummary& model) { return !model.rows.empty(); })) {
    std::vector<Cell> row = {"Sample"};
    for (const ModelSummary& model : models)
      row.emplace_back(model.rows.empty() ? "All" : model.rows);
    table.add(std::move(row));
  }
  addStatisticRows(table, models);

  table.notes = {
      "The outcome is " + byColumn(models, &ModelSummary::outcome) + ".",
      "Standard errors, in parentheses, are " + byColumn(models, &ModelSummary::errors) + "."};
  if (!hidden.empty()) table.notes.push_back("Not shown: " + listed(hidden, "and", 6) + ".");
  std::vector<std::string> legend;
  for (const double level : options.starLevels) {
    legend.push_back(fmt::format("{} p < {}", std::string(legend.size() + 1, '*'), level));
  }
  if (!legend.empty()) table.notes.push_back(join(legend, ", ") + ".");
  if (!options.note.empty()) table.notes.push_back(options.note);
  return table;
}

}  // namespace kinscope

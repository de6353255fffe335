#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/instruments/uncle_report.h"
#include "core/uncles/simulated_families.h"

namespace kinscope {
namespace {

Cell uncleModelCell(UncleModel model) {
  switch (model) {
    case UncleModel::Ols:
      return Cell::keyed("ols", "OLS");
    case UncleModel::Iv:
      return Cell::keyed("iv", "IV");
    case UncleModel::OlsAllRows:
      return Cell::keyed("ols-all-rows", "OLS, all rows");
    case UncleModel::Corrected:
      return Cell::keyed("corrected", "OLS, corrected");
    case UncleModel::BothParents:
      return Cell::keyed("both-parents", "Both parents");
    case UncleModel::Homogeneous:
      break;
  }
  return Cell::keyed("both-parents-homogeneous", "Both, unadjusted");
}

bool hasBothParents(UncleModel model) {
  return model == UncleModel::BothParents || model == UncleModel::Homogeneous;
}

// "Mother", or "Mother: height" with several traits.
TermName roleName(const UncleRequest& request, ParentRole role) {
  const Cell parent = parentCell(role.parent);
  const Cell trait = traitCell(request, role.trait);
  return {parent.key() + "." + trait.key(),
          parent.label() + (request.traits.size() > 1 ? ": " + trait.label() : "")};
}

// What a model aims at, if the simulator made these very columns.
std::optional<double> trueEffect(const UncleRequest& request, const UncleEstimate& row) {
  const auto* truth = request.main.table->origin<FamiliesTruth>();
  if (truth == nullptr || request.traits.size() > 1 || !request.main.controls.empty() ||
      request.outcome.name() != FamiliesTruth::kSon ||
      request.traits[0].father.name() != FamiliesTruth::kFather) {
    return std::nullopt;
  }
  const FamiliesModel& model = truth->model;
  const double noise = 1 / model.reliability - 1;
  const double scale =
      request.standardize ? std::sqrt((1 + noise) / (model.sonVariance() + noise)) : 1;
  if (!hasBothParents(row.model)) return scale * model.fatherAlone();
  return scale * (row.role.parent == Parent::Father ? model.fatherEffect : model.motherEffect);
}

Figure uncleFigure(const UncleRequest& request, const std::vector<UncleEstimate>& estimates) {
  std::vector<CoefficientSeries> series = {{"Father alone"}};
  Points truths{.label = "Truth", .color = Color::Ink, .marker = Marker::Cross, .size = 1.4};
  double low = 0;
  double high = 0.7;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const UncleEstimate& row = estimates[i];
    if (hasBothParents(row.model) && series.size() == 1) series.push_back({"Both parents"});
    const std::string model = row.model == UncleModel::Homogeneous ? ", unadjusted"
                              : row.model == UncleModel::BothParents
                                  ? ""
                                  : ", " + uncleModelCell(row.model).label();
    series.back().coefficients.push_back(
        {{std::to_string(i), roleName(request, row.role).title + model}, row.estimate});
    if (const std::optional<double> truth = trueEffect(request, row)) {
      truths.x.push_back(*truth);
      truths.y.push_back(static_cast<double>(i));
      low = std::min({low, *truth, row.estimate.interval.low});
      high = std::max({high, *truth, row.estimate.interval.high});
    }
  }
  Panel panel =
      coefficientPanel(series, "Effect on " + request.outcome.title() +
                                   (request.standardize ? ", in standard deviations" : ""));
  if (!truths.x.empty()) {
    // A steady axis shows what moves when the simulation does.
    panel.x.min = low - 0.03;
    panel.x.max = high + 0.03;
    panel.layers.emplace_back(std::move(truths));
  }
  return {.name = "estimates",
          .title = "What the son gets from his parents",
          .caption =
              fmt::format("Estimates with {} intervals.{}", percentText(request.level),
                          series.size() > 1
                              ? " Alone, the father also stands for what he shares with the mother."
                              : ""),
          .panels = {std::move(panel)},
          .aspect = 0.26 + 0.04 * static_cast<double>(estimates.size())};
}

}  // namespace

Cell traitCell(const UncleRequest& request, std::size_t trait) {
  const Column& father = request.traits[trait].father;
  return Cell::keyed(father.name(), father.title());
}

Cell parentCell(Parent parent) {
  return parent == Parent::Father ? Cell::keyed("father", "Father")
                                  : Cell::keyed("mother", "Mother");
}

void addUncleEstimates(Report& report, const UncleRequest& request,
                       const std::vector<UncleEstimate>& estimates) {
  const bool several = request.traits.size() > 1;
  ReportTable table{
      .name = "estimates",
      .title = "Effects on " + request.outcome.title(),
      .columns = joined(
          joined({{"model", "Model"}, {"parent", "Parent"}, {"trait", several ? "Trait" : ""}},
                 estimateColumns(request.level)),
          {{"n", "Rows", Format::count()}})};
  table.columns[table.columnIndex("t")].title.clear();
  std::vector<Value> values = {
      {"n", "Sons", static_cast<double>(estimates[0].rows), Format::count()}};
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const auto& [model, role, estimate, rows] = estimates[i];
    const Cell name = uncleModelCell(model);
    table.add(joined(joined({name, parentCell(role.parent), traitCell(request, role.trait)},
                            estimateCells(estimate)),
                     {rows}));
    if (i == 0 || estimates[i - 1].model != model) {
      report.models.push_back({name.label(),
                               request.outcome.title(),
                               {},
                               {{"n", "Observations", static_cast<double>(rows), Format::count()}},
                               hasBothParents(model) ? "bootstrapped" : request.errors.words()});
    }
    report.models.back().coefficients.push_back(
        summaryOf({{roleName(request, role), estimate}})[0]);
    if (!several && !hasBothParents(model) && model != UncleModel::OlsAllRows) {
      values.push_back({name.key(), name.label(), estimate.value});
    }
  }
  report.values = joined(std::move(values), report.values);
  report.tables.insert(report.tables.begin(), std::move(table));
  report.figures.insert(report.figures.begin(), uncleFigure(request, estimates));
}

}  // namespace kinscope

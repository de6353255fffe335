
#include <fmt/core.h>

#include "core/analyses/kinship/labels.h"
#include "core/analyses/pedigree/surname_report.h"
#include "core/kinship/plain_names.h"

namespace kinscope::pedigree {
namespace {

using kinship::Calibration;
using kinship::Solution;

// The models beside the main one, each with a column.
struct ModelColumn {
  ReportColumn column;
  Solution model;
};

std::vector<ModelColumn> modelsBeside(const SurnameStudy& study, Format format) {
  std::vector<ModelColumn> models;
  if (study.truth) models.push_back({{"true", "True", format}, *study.truth});
  if (study.unconstrained) {
    models.push_back({{"unconstrained", "Unconstrained", format}, *study.unconstrained});
  }
  for (std::size_t i = 0; i < study.others.size(); ++i) {
    const std::string name = i == 0 ? "other" : "other_" + std::to_string(i + 1);
    models.push_back({{name, study.others[i].label, format}, study.others[i].model});
  }
  return models;
}

void addColumn(ReportTable& table, ReportColumn column, const std::vector<double>& values) {
  table.columns.push_back(std::move(column));
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    table.rows[row].emplace_back(values[row]);
}

// In the outcome's units, weighted as in the fit.
double rootMeanSquaredError(const SurnameStudy& study, const std::optional<Solution>& model) {
  const std::vector<double> predicted = study.predicted(model);
  double squares = 0, total = 0;
  for (std::size_t i = 0; i < predicted.size(); ++i) {
    const surnames::SizeVariance& each = study.variances.bySize[i];
    if (isMissing(each.variance)) continue;
    squares += static_cast<double>(each.surnames) * std::pow(predicted[i] - each.variance, 2);
    total += static_cast<double>(each.surnames);
  }
  return std::sqrt(squares / total);
}

}  // namespace

std::vector<double> SurnameStudy::predicted(const std::optional<Solution>& model) const {
  return model ? predictedVariances(variances, probabilities, *model)
               : std::vector(variances.bySize.size(), kMissing);
}

double SurnameStudy::standardError(std::size_t parameter) const {
  const kinship::ParameterStatus& status = identification.parameters[parameter];
  if (!status.identified) return kMissing;
  if (!bootstrapErrors.empty()) return status.free ? bootstrapErrors[parameter] : kMissing;
  const double normal = kinship::standardError(status, independentErrors(problem));
  const double robust = kinship::standardError(status, surnameErrors(variances, problem));
  return robust > 1.2 * normal ? robust : normal;
}

std::string degreeName(int degree) {
  return degree == 1 ? "Brothers" : familyName(surnames::maleLineKin(degree));
}

std::optional<Solution> directEffectAlone(const Solution& model) {
  const double father = model.correlations({surnames::fatherAndSon()})[0];
  if (isMissing(father)) return std::nullopt;
  Calibration direct{{kinship::Model::MaleLine}};
  for (const kinship::Parameter& parameter : parametersOf(kinship::Model::MaleLine)) {
    const bool isBeta = parameter.quantity == kinship::Quantity::Beta;
    direct.values.push_back(isBeta ? father : 0);
  }
  return Solution{direct};
}

ReportTable surnameParameterTable(const SurnameStudy& study) {
  const Format three = Format::fixed(3);
  ReportTable table{
      .name = "parameters",
      .title = "Parameters of the male-line model",
      .columns = {{"name", "Parameter"},
                  {"estimate", "Estimate", three},
                  {"se", "Std. error", three},
                  {"low", percentText(study.level) + " low", three},
                  {"high", percentText(study.level) + " high", three},
                  {"status", "Status"}},
      .notes = {fmt::format(
          "Variances are shares of the outcome’s. Intervals come from the {} and "
          "respect the bounds, so they need not match the standard errors. Both take the "
          "demography and any known correlations as exact. A cell is empty where the "
          "variances leave it open.",
          study.bootstrapErrors.empty() ? "profile of χ²"
                                        : "percentiles of a bootstrap of surnames")}};

  const std::vector<kinship::Parameter>& parameters = parametersOf(kinship::Model::MaleLine);
  for (const kinship::Parameter& parameter : parameters) {
    if (parameter.quantity == kinship::Quantity::VarE && study.fit.calibration["var_e"] == 0) break;
    const std::size_t i = table.rows.size();
    const Interval& interval = study.intervals[i];
    table.add({parameterCell(parameter), study.identification.estimate(i), study.standardError(i),
               interval.low, interval.high,
               statusCell(study.identification.parameters[i], kinship::isWide(interval, 1))});
  }
  for (const ModelColumn& beside : modelsBeside(study, three)) {
    if (beside.model.estimate.specification.model != kinship::Model::MaleLine) continue;
    addColumn(table, beside.column, beside.model.determined([&](const Calibration& at) {
      std::vector<double> shares = at.values;
      for (std::size_t i = 0; i < shares.size(); ++i) {
        shares[i] /= at.specification.unitOf(parameters[i]);
      }
      return shares;
    }));
  }
  return table;
}

ReportTable varianceTable(const SurnameStudy& study) {
  ReportTable table{.name = "variances",
                    .title = "Variance of the surnames’ means",
                    .columns = {{"size", "Size", Format::exact()},
                                {"surnames", "Surnames", Format::count()},
                                {"observed", "Observed"}}};
  for (const surnames::SizeVariance& each : study.variances.bySize) {
    table.add({each.size, Cell(each.surnames).restingOn(basisOf(each)),
               Cell(each.variance).restingOn(basisOf(each))});
    if (each.surnames < 2) table.notes = {"A variance needs two surnames of that size."};
  }
  addColumn(table, {"predicted", "Predicted"}, study.predicted(study.solution()));
  if (study.withoutLatent) {
    addColumn(table, {"without_latent", "Without z"}, study.predicted(study.withoutLatent));
  }
  for (const ModelColumn& beside : modelsBeside(study, {})) {
    addColumn(table, beside.column, study.predicted(beside.model));
  }
  return table;
}

ReportTable impliedCorrelationTable(const SurnameStudy& study) {
  ReportTable table{.name = "correlations",
                    .title = "Correlations that the parameters imply",
                    .columns = {{"path", "Kinship"}},
                    .folded = true};
  const std::vector<kinship::Path> paths = pathsOf(kinship::PathSet::MaleLine);
  for (const kinship::Path& path : paths) table.add({Cell::keyed(path.text(), plainName(path))});
  addColumn(table, {"predicted", "Predicted", Format::fixed(3)},
            study.solution().correlations(paths));
  for (const ModelColumn& beside : modelsBeside(study, Format::fixed(3))) {
    addColumn(table, beside.column, beside.model.correlations(paths));
  }
  return table;
}

ReportTable probabilityTable(const SurnameStudy& study) {
  ReportTable table{.name = "probabilities",
                    .title = "How two men with one surname are related",
                    .columns = {{"size", "Size", Format::exact()},
                                {"degree", "Degree", Format::exact()},
                                {"kinship", "Kinship"},
                                {"probability", "Probability", Format::fixed(4)}},
                    .folded = true};
  for (const surnames::SizeVariance& each : study.variances.bySize) {
    int degree = 0;
    for (const double probability : study.probabilities[each.size]) {
      ++degree;
      table.add({each.size, degree, degreeName(degree), probability});
    }
  }
  return table;
}

ReportTable validationTable(const SurnameStudy& study) {
  ReportTable table{.name = "validation",
                    .title = "How well other fits predict the variances",
                    .columns = {{"model", "Parameters"}, {"rmse", "RMSE"}},
                    .notes = {"In the units of the variance, weighted by the number of surnames."}};
  const auto add = [&](Cell label, const std::optional<Solution>& model) {
    table.add({std::move(label), rootMeanSquaredError(study, model)});
  };
  add(Cell::keyed("surnames", "Fitted to these surnames"), study.solution());
  for (const OtherFit& other : study.others) add(Cell::keyed(other.key, other.label), other.model);
  add(Cell::keyed("direct", "Father’s outcome alone"),
      directEffectAlone(study.others.front().model));
  return table;
}

}  // namespace kinscope::pedigree

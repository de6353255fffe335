#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

Model comparedModel(const std::string& name) {
  std::vector<std::string> names;
  for (const Model model : kModels) {
    if (modelName(model) == name) return model;
    names.push_back(modelName(model));
  }
  throw Error("Other models (option “compare”): there is no model {}.{}", inQuotes(name),
              didYouMean(name, names));
}

// One column for each model, named after it.
std::vector<ReportColumn> modelColumns(const FitStudy& study, std::vector<ReportColumn> columns,
                                       Format format) {
  for (const FittedModel* each : study.models()) {
    std::string name = modelName(each->model()) + (study.repeatsMain(*each) ? "_free" : "");
    std::replace(name.begin(), name.end(), '-', '_');
    columns.push_back({name, study.titleOf(*each), format});
  }
  return columns;
}

ReportTable parametersSideBySide(const FitStudy& study) {
  ReportTable table{.name = "model_parameters",
                    .title = "Parameters of each model",
                    .columns = modelColumns(study, {{"name", "Parameter"}}, Format::fixed(3)),
                    .notes = {"A cell is empty where the model has no such parameter, or where "
                              "the moments do not identify it."},
                    .folded = true};
  for (std::size_t quantity = 0; quantity < kQuantities; ++quantity) {
    for (const Sex sex : {kEitherSex, kMale, kFemale}) {
      const Parameter parameter{static_cast<Quantity>(quantity), sex};
      std::vector<Cell> row = {parameterCell(parameter)};
      bool used = false;
      for (const FittedModel* each : study.models()) {
        const std::optional<std::size_t> index = each->specification().find(parameter.name());
        row.emplace_back(index ? each->estimate(*index) : kMissing);
        used = used || index;
      }
      if (used) table.add(std::move(row));
    }
  }
  return table;
}

ReportTable predictionsSideBySide(const FitStudy& study) {
  ReportTable table{.name = "model_predictions",
                    .title = "Predictions of each model",
                    .columns = modelColumns(
                        study, {{"path", "Kinship"}, {"observed", "Observed", Format::fixed(3)}},
                        Format::fixed(3)),
                    .folded = true};
  for (std::size_t i = 0; i < study.table.rows.size(); ++i) {
    std::vector<Cell> row = {study.table.rows[i].kinship, study.problem().moments[i].observed};
    for (const FittedModel* each : study.models()) row.emplace_back(each->predicted[i]);
    table.add(std::move(row), study.table.rows[i].basis);
  }
  return table;
}

// With a jackknife the degrees of freedom are fractions.
Format degreesFormat(const FitStudy& study) {
  return Format::fixed(study.table.errors.basis == ErrorBasis::Jackknife ? 1 : 0);
}

Cell modelCell(const FitStudy& study, const FittedModel& one) {
  return Cell::keyed(modelName(one.model()), study.titleOf(one));
}

std::string testAssumption(ErrorBasis basis) {
  return basis == ErrorBasis::Jackknife
             ? "The covariance of the correlations comes from the jackknife, so χ² and its degrees "
               "of freedom are scaled."
             : "Each correlation weighs by the inverse of its variance here, and they are taken as "
               "independent.";
}

ReportTable modelTable(const FitStudy& study) {
  ReportTable table{
      .name = "models",
      .title = "Models side by side",
      .columns = {{"model", "Model"},
                  {"free_parameters", "Parameters", Format::fixed(0)},
                  {"rank", "Identified", Format::fixed(0)},
                  {"rmse", "RMSE", Format::fixed(4)},
                  {"held_out_rmse", study.table.heldOutCount() > 0 ? "Held out" : "",
                   Format::fixed(4)},
                  {"chi_squared", "χ²", Format::fixed(1)},
                  {"degrees", "df", degreesFormat(study)},
                  {"p", "p", Format::pValue()},
                  {"aic", "", Format::fixed(1)},
                  {"aic_difference", "ΔAIC", Format::fixed(1)},
                  {"grandfather", "Grandfather", Format::fixed(3)}},
      .notes = {"Fixed values, bounds, ties and constraints apply to the first model only. "
                "“Identified” counts the combinations of free parameters that the moments "
                "settle. A cell is empty where they leave it open."}};
  double least = kMissing;
  for (const FittedModel* each : study.models()) least = std::fmin(least, each->goodness.aic);
  for (const FittedModel* each : study.models()) {
    const Goodness& goodness = each->goodness;
    table.add({modelCell(study, *each), each->identification.freeParameters,
               each->identification.rank, each->fit.rmse, study.table.heldOutError(each->predicted),
               goodness.test.statistic, goodness.test.degrees, goodness.test.p, goodness.aic,
               goodness.aic - least, each->solution().ancestors(2).back()});
  }
  for (const char* column : {"chi_squared", "degrees", "p", "aic_difference"})
    hideIfEmpty(table, column);
  table.notes.push_back(
      isMissing(least)
          ? "More parameters tend to fit better by chance. To test the models, give each "
            "correlation’s standard error or number of pairs; or hold kinships out."
          : "A small p rejects the model. ΔAIC charges for each parameter: the model at 0 should "
            "predict a new sample best, and one within 2 of it about as well. " +
                testAssumption(study.table.errors.basis));
  return table;
}

// One row for each model that is a special case of another.
ReportTable nestedTestTable(const FitStudy& study) {
  ReportTable table{
      .name = "model_tests",
      .title = "Does the larger model fit better?",
      .columns = {{"smaller", "Model"},
                  {"larger", "Within"},
                  {"chi_squared", "Fall in χ²", Format::fixed(1)},
                  {"degrees", "df", degreesFormat(study)},
                  {"p", "p", Format::pValue()}},
      .notes = {
          "A small p rejects the smaller model in favour of the larger. Where the smaller lies "
          "on a bound of the larger, as with β = 0, p errs on the high side."}};
  bool anyEmpty = false;
  for (const FittedModel* smaller : study.models()) {
    for (const FittedModel* larger : study.models()) {
      const bool fewer =
          smaller->identification.freeParameters < larger->identification.freeParameters;
      if (!fewer || isMissing(smaller->goodness.aic) ||
          !isNested(smaller->problem, larger->problem))
        continue;
      const ChiSquaredTest test = nestedTest(smaller->goodness, larger->goodness, study.problem(),
                                             study.table.errors.moments);
      anyEmpty = anyEmpty || isMissing(test.p);
      table.add({modelCell(study, *smaller), modelCell(study, *larger), test.statistic,
                 test.degrees, test.p});
    }
  }
  if (anyEmpty) {
    table.notes.emplace_back(
        "There is no test where the moments identify no more of the larger model, or where its "
        "search ended at a worse fit, which more starts may mend.");
  }
  return table;
}

}  // namespace

Comparison compareModels(const MomentTable& table, BySex<double> sd,
                         const std::vector<std::string>& names, Progress& progress) {
  Comparison comparison;
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (std::find(names.begin(), name, *name) != name) continue;
    const Model model = comparedModel(*name);
    FitProblem problem = table.problem;
    problem.specification.sd = sd;
    problem.setModel(model);
    if (model == Model::MaleLine) problem.restrictions.fixed["var_e"] = 0;
    try {
      if (table.fittedCount() == 0) throw Error("There is no correlation to fit.");
      comparison.models.emplace_back(table, std::move(problem), progress);
    } catch (const Error& error) {
      comparison.failures.push_back(
          fmt::format("The {} model is left out of the comparison. {}", *name, error.what()));
    }
  }
  return comparison;
}

void addComparison(Report& report, const FitStudy& study) {
  if (study.others.models.empty()) return;
  report.tables.insert(report.tables.begin(), modelTable(study));
  if (ReportTable tests = nestedTestTable(study); !tests.rows.empty()) {
    report.tables.insert(report.tables.begin() + 1, std::move(tests));
  }
  report.tables.push_back(parametersSideBySide(study));
  report.tables.push_back(predictionsSideBySide(study));
}

std::string fitTestWords(const FitStudy& study) {
  const ChiSquaredTest& test = study.main.goodness.test;
  if (isMissing(test.p)) return {};
  return fmt::format("The test of fit has χ² = {} on {} degrees of freedom. {}",
                     formatNumber(test.statistic, Format::fixed(1)),
                     formatNumber(test.degrees, degreesFormat(study)),
                     testAssumption(study.table.errors.basis));
}

}  // namespace kinscope::kinship

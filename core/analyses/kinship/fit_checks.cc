#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/closed_form.h"
#include "core/kinship/male_line_form.h"
#include "core/kinship/plain_names.h"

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
    table.add(std::move(row));
  }
  return table;
}

}  // namespace

Comparison compareModels(const MomentTable& table, const std::vector<std::string>& names,
                         Progress& progress) {
  Comparison comparison;
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (std::find(names.begin(), name, *name) != name) continue;
    FitProblem problem = table.problem;
    const Model model = problem.specification.model = comparedModel(*name);
    problem.restrictions = {};
    if (model == Model::MaleLine) problem.restrictions.fixed["var_e"] = 0;
    try {
      if (table.fittedCount() == 0) throw Error("There is no correlation to fit.");
      comparison.models.emplace_back(problem, progress);
    } catch (const Error& error) {
      comparison.failures.push_back(
          fmt::format("The {} model is left out of the comparison. {}", *name, error.what()));
    }
  }
  return comparison;
}

void addComparison(Report& report, const FitStudy& study) {
  if (study.others.models.empty()) return;
  const bool anyHeldOut = study.table.heldOutCount() > 0;
  ReportTable table{
      .name = "models",
      .title = "Models side by side",
      .columns = {{"model", "Model"},
                  {"free_parameters", "Free parameters", Format::count()},
                  {"rank", "Identified combinations", Format::count()},
                  {"rmse", "RMSE", Format::fixed(4)},
                  {"held_out_rmse", anyHeldOut ? "RMSE, held out" : "", Format::fixed(4)},
                  {"grandfather", "Grandfather correlation", Format::fixed(3)}},
      .notes = {"Fixed values, bounds and ties apply to the first model only. More parameters "
                "tend to fit better by chance: hold kinships out to see whether they also predict "
                "better. A cell is empty where the moments leave it open."}};
  for (const FittedModel* each : study.models()) {
    table.add({Cell::keyed(modelName(each->model()), study.titleOf(*each)),
               each->identification.freeParameters, each->identification.rank, each->fit.rmse,
               study.table.heldOutError(each->predicted), each->solution().ancestors(2).back()});
  }
  report.tables.insert(report.tables.begin(), std::move(table));
  report.tables.push_back(parametersSideBySide(study));
  report.tables.push_back(predictionsSideBySide(study));
}

void addClosedForm(Report& report, const FitStudy& study) {
  const Model model = study.main.model();
  if (model != Model::Latent && model != Model::General) return;
  const ClosedForm solution = closedFormSolution(study.problem());
  if (solution.values.empty()) {
    std::vector<std::string> lacking;
    for (const Path& path : solution.lacking) lacking.push_back(path.text());
    report.notes.push_back("The latent model’s closed-form solution needs more kinships: " +
                           listed(lacking, "and", 4) + ".");
    return;
  }
  ReportTable table{.name = "closed_form",
                    .title = "Cross-check: the latent model in closed form",
                    .columns = {{"name", "Parameter"},
                                {"closed_form", "Closed form", Format::fixed(3)},
                                {"estimate", "This fit", Format::fixed(3)}},
                    .notes = {"From ratios of correlations, with no search (section J.4 of the "
                              "additional derivations). The two agree if the latent model holds "
                              "and the correlations are precise. The closed form need not be "
                              "feasible, and is empty where a ratio is undefined."},
                    .folded = true};
  for (const Parameter& parameter : parametersOf(Model::Latent)) {
    table.add({parameterCell(parameter), solution.values[table.rows.size()],
               study.main.estimate(findParameter(model, parameter.name()).value_or(0))});
  }
  report.tables.push_back(std::move(table));
}

void addMaleLineForm(Report& report, const FitStudy& study) {
  const std::optional<MaleLineForm> form = maleLineForm(study.main.fit.calibration);
  if (!form) return;
  const std::vector<Parameter>& implied = parametersOf(Model::MaleLine);
  const auto unitOf = [&](std::size_t i) {
    return study.problem().specification.unitOf(implied[i]);
  };
  // The two conditions, then the implied parameters with variances as shares.
  const std::vector<double> figures = study.main.solution().determined([&](const Calibration& at) {
    const MaleLineForm there = maleLineForm(at).value_or(*form);
    std::vector<double> values = {there.outcomeOnLatent, there.latentOnOutcome};
    for (std::size_t i = 0; i < implied.size(); ++i) {
      values.push_back(there.implied.values[i] / unitOf(i));
    }
    return values;
  });
  const bool open = isMissing(figures[0] + figures[1]), holds = !open && form->holds();
  report.values.push_back({"male_line_form", "", holds ? 1.0 : 0.0});
  ReportTable table{
      .name = "male_line_form",
      .title = holds  ? "The men follow a male-line model"
               : open ? "The moments leave open whether the men follow a male-line model"
                      : "The men do not follow a male-line model exactly",
      .columns = {{"name", "Quantity"}, {"value", "Value", Format::fixed(3)}},
      .notes = {fmt::format(
          "They do if both conditions are zero, taken as within ±{} (section K of the additional "
          "derivations). This describes the estimate and is no test. {} A cell is empty where the "
          "moments leave it open.",
          MaleLineForm::kNegligible,
          holds ? "The implied parameters give the same correlations among men."
                : "The implied parameters are only an approximation.")},
      .folded = true};
  table.add({Cell::keyed("condition_1", "Condition 1: father’s y in the son’s z"), figures[0]});
  table.add({Cell::keyed("condition_2", "Condition 2: father’s z in the son’s y − z"), figures[1]});
  for (std::size_t i = 0; i < implied.size(); ++i) {
    table.add({Cell::keyed(implied[i].name(), "Implied " + parameterLabel(implied[i])),
               figures[2 + i] * unitOf(i)});
  }
  report.tables.push_back(std::move(table));
}

}  // namespace kinscope::kinship

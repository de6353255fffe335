#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/text.h"
#include "core/kinship/closed_form.h"
#include "core/kinship/male_line_form.h"

namespace kinscope::kinship {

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

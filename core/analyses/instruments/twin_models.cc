#include "core/analyses/instruments/twin_report.h"
#include "core/analyses/model_summaries.h"

namespace kinscope {
namespace {

void addPlacebos(ModelSummary& model, const ReportTable& table) {
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    if (cellAt(table, i, "instrument").key() != model.key) continue;
    const Cell outcome = cellAt(table, i, "outcome"), rows = cellAt(table, i, "n");
    ModelSummary::Coefficient& placebo = model.coefficients.emplace_back(
        coefficientAt(table, i, Cell::keyed("placebo:" + outcome.key(), outcome.label())));
    placebo.onRequest = true;
    if (const Cell p = cellAt(table, i, "p_estimated_theta"); !p.empty()) placebo.p = p.number();
    model.details.push_back({"n:" + outcome.key(), "Observations of " + outcome.label(),
                             rows.number(), Format::count(), rows.basis()});
  }
}

}  // namespace

void addTwinModels(Report& report, const TwinStudy& study) {
  const ReportTable& table = report.table("estimates");
  const Column& treatment = study.mothers.treatment;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Cell instrument = cellAt(table, i, "instrument");
    const bool ols = instrument.key() == "ols";
    const auto statistic = [&](const char* name, const char* title, Format format) {
      const Cell cell = cellAt(table, i, name);
      return Value{name, title, cell.number(), format, cell.basis()};
    };
    ModelSummary model{
        .title = ols ? "OLS" : instrument.label(),
        .outcome = study.mothers.outcome.title(),
        .coefficients = {coefficientAt(table, i, Cell::keyed(treatment.name(), treatment.title()))},
        .statistics = {statistic("n", "Observations", Format::count())},
        .errors = study.sample.errorWords(),
        .basis = Basis::wholeSample(),
        .key = instrument.key()};
    model.coefficients[0].role = treatmentRole();
    if (!ols)
      model.statistics.push_back(statistic("first_stage_f", "First-stage F", Format::fixed(1)));
    if (!ols && study.model.hasCovariates()) {
      model.statistics.push_back(statistic("balance_f", "Balance F", Format::fixed(2)));
      model.details.push_back(statistic("balance_p", "", Format::pValue()));
      model.details.back().name = "balance_f_p";
    }
    for (const Value& value : report.values) {
      if (value.name == "theta_min" && model.key == "corrected-min") model.details.push_back(value);
    }
    for (const ReportTable& placebos : report.tables) {
      if (placebos.name == "placebo") addPlacebos(model, placebos);
    }
    report.models.push_back(std::move(model));
  }
}

}  // namespace kinscope

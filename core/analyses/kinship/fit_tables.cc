#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/pedigree/correlation_origin.h"

namespace kinscope::kinship {
namespace {

// Why a kinship has no prediction.
std::vector<std::string> emptyPredictionNotes(const FitStudy& study) {
  bool uncovered = false, open = false;
  for (std::size_t row = 0; row < study.table.rows.size(); ++row) {
    if (!isMissing(study.main.predicted[row])) continue;
    (isMissing(study.main.fit.predicted[row]) ? uncovered : open) = true;
  }
  std::vector<std::string> notes;
  if (uncovered) {
    notes.push_back("A kinship that the " + modelName(study.main.model()) +
                    " model does not cover has no prediction.");
  }
  if (open) notes.emplace_back("A prediction is empty where the fitted moments leave it open.");
  return notes;
}

void noteOpenCells(ReportTable& table, std::span<const double> values) {
  if (std::any_of(values.begin(), values.end(), isMissing)) {
    table.notes.emplace_back("A cell is empty where the moments leave it open.");
  }
}

}  // namespace

void hideIfEmpty(ReportTable& table, std::string_view name) {
  const std::size_t column = table.columnIndex(name);
  const auto isEmpty = [&](const std::vector<Cell>& row) { return row[column].empty(); };
  if (std::all_of(table.rows.begin(), table.rows.end(), isEmpty)) {
    table.columns[column].title.clear();
  }
}

Format parameterFormat(const Specification& specification) {
  const double unit = specification.unitVariance();
  return unit > 0.1 && unit < 1e4 ? Format::fixed(3) : Format::automatic();
}

ReportTable parameterTable(const FitStudy& study) {
  const Model model = study.main.model();
  const Specification& specification = study.problem().specification;
  const Format format = parameterFormat(specification);
  ReportTable table{.name = "parameters",
                    .title = "Parameters of the " + modelName(model) + " model",
                    .columns = {{"name", "Parameter"},
                                {"estimate", "Estimate", format},
                                {"true", "True", format},
                                {"published", "Published", format},
                                {"se", "Std. error", format},
                                {"low", percentText(study.level) + " low", format},
                                {"high", percentText(study.level) + " high", format},
                                {"status", "Status"},
                                {"solution", ""}},
                    .notes = identificationWords(study),
                    .pickOption = "profile",
                    .pickColumn = "name",
                    .origin = std::make_shared<pedigree::FitOrigin>(study.main.solution())};
  for (const Parameter& parameter : specification.parameters()) {
    const std::size_t i = table.rows.size();
    const auto published = study.published.find(parameter.name());
    table.add({parameterCell(parameter), study.main.estimate(i), study.trueValue(parameter),
               published == study.published.end() ? kMissing : published->second,
               study.errors.se[i], study.errors.intervals[i].low, study.errors.intervals[i].high,
               statusCell(study.main.identification.parameters[i], study.isWeak(i)),
               study.main.fit.calibration.values[i]});
  }
  for (const char* column : {"true", "published", "se", "low", "high"}) hideIfEmpty(table, column);
  if (!study.errors.assumption.empty()) table.notes.push_back(study.errors.assumption);
  table.notes.push_back(parameterLegend(specification));
  return table;
}

ReportTable momentFitTable(const FitStudy& study) {
  const bool counts = std::none_of(study.table.rows.begin(), study.table.rows.end(),
                                   [](const auto& row) { return std::fmod(row.weight, 1) > 0; });
  ReportTable table{
      .name = "fit",
      .title = "Fit by kinship",
      .columns = {{"path", "Kinship"},
                  {"observed", "Observed", Format::fixed(3)},
                  {"predicted", "Predicted", Format::fixed(3)},
                  {"published", "Published", Format::fixed(3)},
                  {"error", ""},
                  {"error_percent", "Error (%)", Format::fixed(1)},
                  {"weight", "Weight", counts ? Format::count() : Format::automatic()},
                  {"held_out", study.table.heldOutCount() > 0 ? "Held out" : ""},
                  {"se", "", Format::fixed(3)}},
      .notes = {"The error is predicted minus observed, as a share of the observed."},
      .pickOption = "kinship",
      .pickColumn = "path"};
  for (const MomentTable::Row& row : study.table.rows) {
    const std::size_t i = table.rows.size();
    const double observed = study.problem().moments[i].observed;
    const double predicted = study.main.predicted[i];
    const double percent = 100 * (predicted - observed) / std::abs(observed);
    table.add({row.kinship, observed, predicted, row.published, predicted - observed,
               std::isfinite(percent) ? percent : kMissing, row.weight, row.heldOut ? "yes" : "no",
               study.problem().moments[i].se},
              row.basis);
  }
  for (std::string& note : emptyPredictionNotes(study)) table.notes.push_back(std::move(note));
  hideIfEmpty(table, "published");
  return table;
}

ReportTable ancestorTable(const FitStudy& study) {
  ReportTable table{.name = "ancestors",
                    .title = "A man and his ancestors in the paternal line",
                    .columns = {{"generation", "Generations back", Format::fixed(0)},
                                {"correlation", "Correlation", Format::fixed(3)},
                                {"true", "True", Format::fixed(3)},
                                {"naive", "Power of the father’s", Format::fixed(3)}},
                    .folded = true};
  const std::vector<double> fitted = study.main.solution().ancestors(kGenerationsBack);
  noteOpenCells(table, fitted);
  const std::vector<double> truth = study.truth
                                        ? ancestorCorrelations(*study.truth, kGenerationsBack)
                                        : std::vector(kGenerationsBack, kMissing);
  for (std::size_t i = 0; i < fitted.size(); ++i) {
    table.add({i + 1, fitted[i], truth[i], std::pow(fitted[0], i + 1)});
  }
  hideIfEmpty(table, "true");
  return table;
}

ReportTable decompositionTable(const FitStudy& study) {
  const Model model = study.main.model();
  ReportTable table{.name = "decomposition",
                    .title = "Shares of the outcome’s variance",
                    .columns = {{"component", "Component"},
                                {"men", "Men", Format::fixed(3)},
                                {"women", "Women", Format::fixed(3)}},
                    .folded = true};
  const auto add = [&](const char* key, const char* label, double Decomposition::*share) {
    const std::vector<double> shares = study.main.solution().determined([&](const Calibration& at) {
      const BySex<Decomposition> all = implicationsOf(Coefficients(at)).decomposition;
      return std::vector{all[kMale].*share, all[model == Model::MaleLine ? kMale : kFemale].*share};
    });
    if (table.notes.empty()) noteOpenCells(table, shares);
    table.add({Cell::keyed(key, label), shares[kMale],
               model == Model::MaleLine ? kMissing : shares[kFemale]});
  };
  const bool direct = model != Model::Latent && model != Model::Genetic;
  add("latent", model == Model::Genetic ? "Genetic factor z" : "Latent factor z",
      &Decomposition::latent);
  if (model == Model::TwoFactor) add("genetic", "Genetic factor g", &Decomposition::genetic);
  if (direct) {
    add("parents", "Parents’ outcome", &Decomposition::parents);
    add("covariance", "Covariance of these", &Decomposition::covariance);
  }
  add("siblings", "Shared by siblings, x", &Decomposition::siblings);
  add("individual", "Individual, u", &Decomposition::individual);
  if (model == Model::MaleLine) hideIfEmpty(table, "women");
  return table;
}

ReportTable profileTable(const FitStudy& study, std::size_t parameter, const Profile& profile) {
  const std::string label = parameterLabel(study.main.parameters()[parameter]);
  ReportTable table{.name = "profile",
                    .title = "Profile over " + label,
                    .columns = {{"value", label}, {"rmse", "Least RMSE", Format::fixed(5)}},
                    .notes = {"It is empty where no feasible values were found."},
                    .folded = true};
  for (std::size_t i = 0; i < profile.values.size(); ++i) {
    table.add({profile.values[i], profile.rmse[i]});
  }
  return table;
}

}  // namespace kinscope::kinship

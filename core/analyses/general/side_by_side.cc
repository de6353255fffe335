#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/general.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/options/analyses_option.h"
#include "core/report/model_table.h"
#include "core/stats/estimates.h"

namespace kinscope {
namespace {

enum class Stars { None, FromTenPercent, FromFivePercent };

std::vector<double> starLevels(Stars stars) {
  if (stars == Stars::None) return {};
  return stars == Stars::FromTenPercent ? std::vector{0.1, 0.05, 0.01}
                                        : std::vector{0.05, 0.01, 0.001};
}

// An analysis that lays out no models of its own gets a column for each set of its estimates.
std::vector<ModelSummary> modelsOf(const Report& report) {
  if (!report.models.empty()) return report.models;
  std::vector<ModelSummary> models;
  for (const auto& estimates : report.estimates) {
    const std::string between = estimates->run.empty() || report.where.empty() ? "" : "; ";
    models.push_back({.outcome = "as its analysis has it",
                      .coefficients = summaryOf(estimates->coefficients()),
                      .errors = "as its analysis has them",
                      .rows = estimates->run + between + report.where});
  }
  return models;
}

std::vector<ModelSummary> pickModels(const std::vector<ModelSummary>& all,
                                     const std::vector<double>& positions) {
  std::vector<ModelSummary> picked;
  for (const double position : positions) {
    if (position != std::floor(position) || position < 1 || position > std::ssize(all)) {
      throw Error("There is no column {}: the chosen analyses give {}.", position,
                  counted(all.size(), "column"));
    }
    picked.push_back(all[static_cast<std::size_t>(position) - 1]);
  }
  return positions.empty() ? all : picked;
}

ReportTable exactModelTable(const std::vector<ModelSummary>& models) {
  ReportTable table{.name = "estimates",
                    .title = "The same estimates as numbers",
                    .columns = {{"column", "Column", Format::count()},
                                {"term", "Term"},
                                {"estimate", "Estimate"},
                                {"se", "Std. error"},
                                {"p", "p", Format::pValue()}},
                    .folded = true};
  for (std::size_t j = 0; j < models.size(); ++j) {
    for (const auto& term : models[j].coefficients) {
      table.add({j + 1, term.term, term.estimate, term.se, term.p});
    }
  }
  return table;
}

class SideBySide final : public Analysis {
 public:
  SideBySide()
      : Analysis({.kind = "model-table",
                  .question = "How do the models compare?",
                  .method = "Journal table, side by side",
                  .topic = Topic::Data,
                  .takes = Takes::nothing(),
                  .names = {"{title}", "Table of {analyses}"},
                  .hasEstimates = false}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    Report report;
    std::vector<ModelSummary> models;
    for (const std::string& id : inputs[analyses_]) {
      const Report& earlier = workspace.earlier(id);
      const std::vector<ModelSummary> own = modelsOf(earlier);
      if (own.empty()) {
        throw Error("The analysis {} has no estimates to put in a column.", inQuotes(earlier.name));
      }
      models.insert(models.end(), own.begin(), own.end());
      inheritRemarks(report, earlier);
    }
    models = pickModels(models, inputs[columns_]);
    const std::vector<std::string> headings = inputs[headings_];
    if (headings.size() > models.size()) {
      throw Error("There are {} for {}.", counted(headings.size(), "heading"),
                  counted(models.size(), "column"));
    }
    for (std::size_t j = 0; j < headings.size(); ++j) models[j].title = headings[j];

    report.tables = {modelTable(models, {.title = inputs[title_],
                                         .decimals = inputs[decimals_],
                                         .starLevels = starLevels(inputs[stars_]),
                                         .hiddenTerms = inputs[hide_],
                                         .note = inputs[note_]}),
                     exactModelTable(models)};
    return report;
  }

 private:
  AnalysesOption analyses_{options_,
                           {"analyses", "Analyses", "Their models become columns, as you tick."}};
  TextOption title_{options_, {"title", "Title", "The table’s caption."}, "Estimates"};
  ChoiceOption<Stars> stars_{options_,
                             {"stars", "Stars", "Some journals forbid them."},
                             {{Stars::None, "none", "None"},
                              {Stars::FromTenPercent, "from-10", "At 10%, 5% and 1%"},
                              {Stars::FromFivePercent, "from-5", "At 5%, 1% and 0.1%"}}};
  IntegerOption decimals_{options_,
                          {"decimals", "Decimals", "Of estimates and errors."},
                          {.fallback = 3, .min = 0, .max = 8}};
  TextOption note_{options_, {"note", "Note", "Added under the table."}};
  NumbersOption columns_{
      options_,
      {"columns", "Columns to keep", "By position, such as 1 3. All if empty.", "Layout"}};
  TextsOption headings_{options_,
                        {"headings", "Headings", "In place of the methods’ names.", "Layout"}};
  TextsOption hide_{options_,
                    {"hide", "Terms to leave out", "The start of a name is enough.", "Layout"}};
};

}  // namespace

std::unique_ptr<const Analysis> makeSideBySide() { return std::make_unique<SideBySide>(); }

}  // namespace kinscope

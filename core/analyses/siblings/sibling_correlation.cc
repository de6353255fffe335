#include "core/analyses/catalog.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/siblings/sibling_report.h"
#include "core/base/error.h"
#include "core/data/survey.h"
#include "core/stats/regression.h"

namespace kinscope::siblings {
namespace {

enum class Errors { Normal, Robust };

class SiblingCorrelation final : public Analysis {
 public:
  SiblingCorrelation()
      : Analysis({.kind = "sibling-correlation",
                  .question = "How much do siblings have in common?",
                  .method = "Variance components by REML",
                  .topic = Topic::Kinship,
                  .names = {"Sibling correlation in {outcome}"}}) {}

  Fields startingOptions() const override { return {{"se", "robust"}}; }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Problem problem{.sample = sampleOf(inputs),
                          .outcome = inputs[outcome_],
                          .controls = inputs[controls_],
                          .levels = inputs[levels_],
                          .panel = inputs[panel_],
                          .normalErrors = inputs[errors_] == Errors::Normal,
                          .level = inputs[level_]};
    if (problem.panel && problem.levels.size() < 2) {
      throw Incomplete(
          "Still needed for a panel: a second of the Levels (levels), the person’s id.");
    }
    requireNotAmong(problem.outcome, problem.controls);
    return reportOf(problem, siblingCorrelation(problem, workspace.progress()));
  }

 private:
  // The outermost groups are its clusters, unless the data set has a design to follow.
  Sample sampleOf(const Inputs& inputs) const {
    const Table& table = inputs[data_];
    const std::vector<Column> levels = inputs[levels_];
    Needs needs{.weights = inputs[weights_]};
    needs.add(inputs[outcome_]).add(levels).add(inputs[controls_]);
    const bool designed = table.survey && (!table.survey->frequency || table.survey->hasUnits());
    if (needs.weights || !designed) needs.clusters = levels.front();
    return {table, needs};
  }

  DataOption data_{options_};
  ColumnOption outcome_{
      options_, {"outcome", "Outcome", "What the siblings are compared on."}, data_};
  ColumnsOption levels_{
      options_,
      {"levels", "Levels", "The family’s id. Or up to three nested ids, the outermost first."},
      data_,
      {.accepts = Accepts::Anything,
       .fewest = 1,
       .most = 3,
       .guesses = {"family_id", "family", "famid", "mother_id", "father_id"}}};
  TermsOption controls_{
      options_, {"controls", "Controls", "Such as sex and age. Text gives dummies."}, data_};
  FlagOption panel_{options_,
                    {"panel", "The last level is the person",
                     "For several years of each person: leaves out what is transitory."},
                    false};
  WeightsOption weights_{options_, data_};
  ChoiceOption<Errors> errors_{
      options_,
      {"se", "Standard errors", "Weights and designs always give robust ones.", kInferenceSection},
      {{Errors::Normal, "classical", "For a normal outcome"},
       {Errors::Robust, "robust", "Robust"}}};
  LevelOption level_{options_};
};

}  // namespace
}  // namespace kinscope::siblings

void kinscope::addSiblingMembers(Catalog& catalog) {
  catalog.analyses.push_back(std::make_unique<siblings::SiblingCorrelation>());
}

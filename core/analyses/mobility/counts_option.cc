#include "core/analyses/mobility/counts_option.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/survey.h"
#include "core/stats/summary.h"

namespace kinscope {

CountsOption::CountsOption(OptionSet& owner, const DataOption& data, std::string section)
    : OptionalColumnOption(
          owner, {"counts", "Counts", "If each row is a cell: its people.", std::move(section)},
          data, {.guesses = {"freq", "frequency", "count", "people"}}) {}

Table CountsOption::countedData(const Inputs& inputs) const {
  Table table = inputs[data()];
  const std::optional<Column> counts = inputs[*this];
  if (!counts) return table;
  if (const auto& survey = table.survey) {
    if (survey->frequency && survey->weights && survey->weights->name() == counts->name()) {
      return table;
    }
    throw Error(
        "The data set has a design of its own ({}). Clear the counts, or make {} that design’s "
        "frequency weights.",
        survey->summary(), inQuotes(counts->name()));
  }
  table.survey = std::make_shared<const Survey>(
      Table({*counts}), SurveyDesign{.weights = counts->name(), .frequency = true});
  return table;
}

void addSummedWeightsWarning(Report& report, const Table& counted,
                             const std::optional<Column>& weights) {
  const auto& survey = counted.survey;
  if (!weights || !survey || !survey->frequency || !survey->weights) return;
  if (!(correlation(weights->numbers(), survey->weights->numbers()) > 0.8)) return;
  const std::string each = weights->name() + " / " + survey->weights->name();
  report.warn(fmt::format("{} grows with the counts, as a sum over each row’s people would. But "
                          "each of them is given all of it. If it is a sum, divide it by {}.",
                          inQuotes(weights->name()), inQuotes(survey->weights->name())),
              "Divide the weights by the counts", {{"weights", each}});
}

}  // namespace kinscope

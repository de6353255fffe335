#include "core/uncles/standardize.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/stats/summary.h"

namespace kinscope {

Column standardized(const Column& column, const std::optional<Column>& cohort,
                    const std::optional<Column>& weights) {
  const Numbers& raw = column.numbers();
  const Numbers rowWeights = weights ? weights->numbers() : Numbers();
  const GroupedRows cohorts(cohort ? groupsOf(*cohort) : Groups{std::vector<Code>(raw.size()), 1});
  std::vector<double> scores(raw.size(), kMissing);
  bool varies = false;
  for (std::size_t group = 0; group < cohorts.count(); ++group) {
    std::vector<double> values;
    std::vector<double> valueWeights;
    for (const Row row : cohorts[group]) {
      if (weights && !(rowWeights[row] > 0)) continue;
      values.push_back(raw[row]);
      if (weights) valueWeights.push_back(rowWeights[row]);
    }
    const Summary summary = summarize(values, valueWeights);
    if (!(summary.min < summary.max)) continue;
    varies = true;
    for (const Row row : cohorts[group]) scores[row] = (raw[row] - summary.mean) / summary.sd;
  }
  if (!varies) {
    throw Error("{} is empty or does not vary{}, so it cannot be standardised.",
                inQuotes(column.name()), cohort ? " within " + inQuotes(cohort->name()) : "");
  }
  return Column::numeric(column.name(), std::move(scores), {column.labels().variable});
}

}  // namespace kinscope

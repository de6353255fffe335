#include "core/twins/mothers.h"

#include "core/base/error.h"

namespace kinscope {

Mothers Mothers::select(std::span<const Row> rows) const {
  Mothers some = *this;
  const auto cut = [&](Column& column) { column = column.select(rows); };
  cut(some.outcome);
  cut(some.treatment);
  for (Column& indicator : some.indicators) cut(indicator);
  for (std::vector<Term>* terms : {&some.controls, &some.covariates, &some.untested}) {
    for (Term& term : *terms) term = term.select(rows);
  }
  if (some.balanceScores) {
    cut(some.balanceScores->residual);
    cut(some.balanceScores->lever);
  }
  some.sampling = sampling.select(rows);
  return some;
}

Mothers Mothers::drawn(std::span<const double> multipliers) const {
  const bool repeats = !sampling.isSurvey();
  std::vector<Row> rows;
  std::vector<double> weights, clusters;
  for (Row row = 0; row < size(); ++row) {
    const std::size_t once = multipliers[row] > 0 ? 1 : 0;
    const std::size_t copies = repeats ? static_cast<std::size_t>(multipliers[row]) : once;
    for (std::size_t copy = 0; copy < copies; ++copy) {
      rows.push_back(row);
      weights.push_back(sampling.weight(row) * (repeats ? 1 : multipliers[row]));
      if (!repeats || !sampling.clusters) continue;
      clusters.push_back(static_cast<double>(copy * sampling.units()) +
                         sampling.clusters->codes[row]);
    }
  }
  if (rows.empty()) throw Error("The draw has no rows.");
  Mothers draw = *this;
  draw.sampling = {.classical = sampling.classical, .isDraw = true};
  draw = draw.select(rows);
  draw.sampling.weights = std::move(weights);
  if (!clusters.empty())
    draw.sampling.clusters = groupsOf(Column::numeric("", std::move(clusters)));
  return draw;
}

}  // namespace kinscope

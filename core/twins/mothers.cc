#include "core/twins/mothers.h"

namespace kinscope {

Mothers Mothers::select(std::span<const Row> rows) const {
  Mothers some = *this;
  const auto cut = [&](Column& column) { column = column.select(rows); };
  cut(some.outcome);
  cut(some.treatment);
  for (Column& indicator : some.indicators) cut(indicator);
  for (Term& term : some.controls) cut(term.column);
  for (Term& term : some.covariates) cut(term.column);
  if (some.clusters) cut(*some.clusters);
  if (some.balanceScores) {
    cut(some.balanceScores->residual);
    cut(some.balanceScores->lever);
  }
  if (!weights.empty()) some.weights = Column::numeric({}, weights).select(rows).numbers();
  return some;
}

}  // namespace kinscope

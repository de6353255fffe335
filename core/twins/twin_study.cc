#include "core/twins/twin_study.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/data/people.h"
#include "core/stats/covariance.h"
#include "core/twins/mixed_instrument.h"

namespace kinscope {
namespace {

std::vector<Row> rowsWithValues(const std::vector<Column>& columns) {
  std::vector<Row> rows;
  for (Row row = 0; row < columns.front().size(); ++row) {
    const auto lacks = [row](const Column& column) { return column.missingAt(row); };
    if (std::ranges::none_of(columns, lacks)) rows.push_back(row);
  }
  if (rows.empty()) throw Error("It has no values in the sample.");
  return rows;
}

}  // namespace

TwinStudy studyTwins(const Sample& sample, const Mothers& mothers, double shareOfBoys,
                     Progress& progress) {
  constexpr int kSteps = 200;
  TwinStudy study{sample, mothers, shareOfBoys, TwinIv(mothers, shareOfBoys, progress),
                  twinSupport(mothers)};
  if (!isMissing(study.model.thetaMin())) study.best.emplace(study.model, mothers.level, progress);
  progress.begin("Tracing θ", kSteps + 1);
  for (int step = 0; step <= kSteps; ++step) {
    study.thetas.push_back((2.0 * step - kSteps) / kSteps);
    study.fits.push_back(study.model.fit(study.model.corrected(study.thetas.back())));
    progress.advance();
  }
  return study;
}

Placebo fitPlacebo(const TwinStudy& study, const Column& outcome, Progress& progress) {
  Mothers mothers = study.model.withBalanceScores(study.mothers);
  mothers.outcome = outcome;
  mothers.covariates = mothers.untested = {};
  const std::vector<Row> rows = rowsWithValues({outcome});
  if (rows.size() < mothers.size()) mothers = mothers.select(rows);
  Placebo placebo{
      {outcome.name(), outcome.title(), basisOfMean(mothers.sampling, mothers.outcome.numbers())},
      rows.size(),
      TwinIv(mothers, study.shareOfBoys, progress)};
  if (study.best) placebo.pAtBestBalance = study.best->pOfNoEffect(placebo.model, progress);
  return placebo;
}

SiblingIv fitSiblings(const TwinStudy& study, const Column& indicator,
                      const std::vector<Term>& covariates, Progress& progress) {
  SiblingIv siblings{study.mothers, rowsWithValues(Needs().add(indicator).add(covariates).columns)};
  Mothers& mothers = siblings.mothers;
  mothers.indicators = {indicator};
  mothers.covariates = covariates;
  if (siblings.rows.size() < mothers.size()) mothers = mothers.select(siblings.rows);
  const Vector itself = Vector::Ones(1);
  const MixedInstrument own(mothers, progress);
  siblings.fit = own.fit(itself);
  siblings.fit.balanceF = BalanceTest(mothers, progress).test(itself);

  const MixedInstrument& twins = study.model.instrument();
  const Index sums = twins.covarianceOfSums().rows();
  Matrix scores = Matrix::Zero(static_cast<Index>(study.mothers.size()), sums + 1);
  for (Index j = 0; j < sums; ++j) scores.col(j) = twins.influence(Vector::Unit(sums, j));
  auto last = scores.col(sums);
  last(siblings.rows) = own.influence(own.effectLoadings(itself));
  siblings.influence = std::vector<double>(last.begin(), last.end());
  siblings.covariances = covarianceOf(scoresOf(scores), study.mothers.sampling, progress).col(sums);
  return siblings;
}

}  // namespace kinscope

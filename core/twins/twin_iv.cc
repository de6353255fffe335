#include "core/twins/twin_iv.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/summary.h"
#include "core/twins/mixed_instrument.h"
#include "core/twins/theta_search.h"
#include "core/twins/twin_births.h"

namespace kinscope {
namespace {

TwinCounts countTwins(const Mothers& mothers) {
  const auto ones = [](const Column& column) {
    return static_cast<std::size_t>(
        std::count(column.numbers().begin(), column.numbers().end(), 1));
  };
  const TwinCounts counts{ones(mothers.indicators.at(0)), ones(mothers.indicators.at(1))};
  if (counts.sameSex + counts.oppositeSex == 0) {
    throw Error(
        "There are no twins in the sample of {}, so there is no instrument. Check that twin births "
        "are coded 1, and that the twins' sexes and the controls are not missing for them.",
        counted(mothers.size(), "row"));
  }
  if (counts.oppositeSex == 0) {
    throw Error(
        "There are no opposite-sex twins among the {}. By Weinberg's rule every pair would be "
        "monozygotic, so nothing shows how dizygotic twinning is selected and the correction is "
        "undefined. Check the coding of the sexes; if it is right, use the twins as the instrument "
        "of a regression.",
        counted(counts.sameSex, "pair"));
  }
  if (counts.sameSex == 0) {
    throw Error(
        "There are no same-sex twins among the {}, so none can be monozygotic. Check that same-sex "
        "pairs are coded 1.",
        counted(counts.oppositeSex, "pair"));
  }
  return counts;
}

double ratioOfKinds(const Mothers& mothers, double factor) {
  const double sameSex = summarize(mothers.indicators[0].numbers(), mothers.sampling.weights).mean;
  const double oppositeSex =
      summarize(mothers.indicators[1].numbers(), mothers.sampling.weights).mean;
  return monozygoticPart(sameSex, oppositeSex, factor) == 0 ? factor : sameSex / oppositeSex;
}

}  // namespace

TwinIv::TwinIv(const Mothers& mothers, double shareOfBoys, Progress& progress,
               const BalanceTest* whole)
    : counts_(countTwins(mothers)),
      factor_(weinbergFactor(shareOfBoys)),
      ratio_(ratioOfKinds(mothers, factor_)),
      balance_(std::make_shared<BalanceTest>(mothers, progress, whole)),
      thetaMin_(findThetaMin(progress)),
      instrument_(std::make_shared<MixedInstrument>(withBalanceScores(mothers), progress)) {}

const std::vector<TermName>& TwinIv::collinear() const { return instrument_->collinear(); }

bool TwinIv::hasCovariates() const { return balance_->covariates() > 0; }

double TwinIv::findThetaMin(Progress& progress) const {
  if (monozygoticShare() == 0) return kMissing;
  return thetaOfLowest([&](double theta) {
    progress.check();
    return balance_->statistic(corrected(theta).mix());
  });
}

Mothers TwinIv::withBalanceScores(Mothers mothers) const {
  if (!isMissing(thetaMin_) && !mothers.sampling.isDraw) {
    mothers.balanceScores = balance_->scores(mothers, corrected(thetaMin_).mix());
  }
  return mothers;
}

double TwinIv::pole() const {
  const double atZero = instrument_->relevance(corrected(0).mix());
  const double theta = atZero / (atZero - instrument_->relevance(corrected(1).mix()));
  return std::isfinite(theta) ? theta : kMissing;
}

const Estimate& TwinIv::ols() const { return instrument_->ols(); }

double TwinIv::effect(TwinInstrument instrument) const {
  return instrument_->effect(instrument.mix());
}

Estimate TwinIv::reducedForm(TwinInstrument instrument) const {
  return instrument_->reducedForm(instrument.mix());
}

InstrumentFit TwinIv::fit(TwinInstrument instrument) const {
  InstrumentFit result = instrument_->fit(instrument.mix());
  result.balanceF = balance_->test(instrument.mix());
  return result;
}

ThetaBounds TwinIv::bounds(Interval thetas) const {
  constexpr int kSteps = 200;
  const double atLow = effect(corrected(thetas.low));
  const double atHigh = effect(corrected(thetas.high));
  const bool crossesPole = pole() >= thetas.low && pole() <= thetas.high;
  ThetaBounds result{.estimates = pathOfEstimates(atLow, atHigh, crossesPole)};

  // Each set holds its estimate, so the estimates fill what the grid leaves between narrow sets.
  std::vector<Interval> pieces = result.estimates.pieces;
  const auto addSet = [&](double theta) {
    const ConfidenceSet set = instrument_->fit(corrected(theta).mix()).andersonRubin;
    pieces.insert(pieces.end(), set.pieces.begin(), set.pieces.end());
  };
  for (int step = 0; step <= kSteps; ++step) {
    addSet(std::lerp(thetas.low, thetas.high, 1.0 * step / kSteps));
  }
  if (crossesPole) addSet(pole());
  result.andersonRubin = unionOf(std::move(pieces));
  return result;
}

}  // namespace kinscope

#include "core/twins/twin_iv.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/summary.h"
#include "core/twins/mixed_instrument.h"
#include "core/twins/twin_births.h"

namespace kinscope {
namespace {

Vector mixOf(TwinInstrument instrument) { return Eigen::Vector2d(1, -instrument.lambda); }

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

ConfidenceSet unionOf(std::vector<Interval> pieces) {
  std::sort(pieces.begin(), pieces.end(),
            [](const Interval& a, const Interval& b) { return a.low < b.low; });
  ConfidenceSet set;
  for (const Interval& piece : pieces) {
    if (set.pieces.empty() || piece.low > set.pieces.back().high) set.pieces.push_back(piece);
    set.pieces.back().high = std::max(set.pieces.back().high, piece.high);
  }
  return set;
}

}  // namespace

TwinIv::TwinIv(const Mothers& mothers, double shareOfBoys, Progress& progress)
    : counts_(countTwins(mothers)),
      factor_(weinbergFactor(shareOfBoys)),
      ratio_(summarize(mothers.indicators[0].numbers(), mothers.weights).mean /
             summarize(mothers.indicators[1].numbers(), mothers.weights).mean),
      instrument_(std::make_shared<MixedInstrument>(mothers, progress)),
      balance_(std::make_shared<BalanceTest>(mothers, progress)),
      thetaMin_(findThetaMin(progress)) {}

std::size_t TwinIv::clusters() const { return instrument_->clusters(); }

const std::vector<TermName>& TwinIv::collinear() const { return instrument_->collinear(); }

bool TwinIv::hasCovariates() const { return balance_->covariates() > 0; }

// A grid finds the lowest valley, and golden sections find its floor.
double TwinIv::findThetaMin(Progress& progress) const {
  constexpr int kSteps = 40;
  if (std::abs(monozygoticShare()) < 1e-12) return kMissing;
  const auto imbalance = [&](double theta) {
    progress.check();
    const double statistic = balance_->statistic(mixOf(corrected(theta)));
    return isMissing(statistic) ? kInfinity : statistic;
  };
  double best = kMissing;
  double lowest = kInfinity;
  for (int step = 0; step <= kSteps; ++step) {
    const double theta = 2.0 * step / kSteps - 1;
    if (const double value = imbalance(theta); value < lowest) {
      lowest = value;
      best = theta;
    }
  }
  if (isMissing(best)) return kMissing;
  double low = std::max(best - 2.0 / kSteps, -1.0);
  double high = std::min(best + 2.0 / kSteps, 1.0);
  while (high - low > 1e-7) {
    const double reach = (high - low) / std::numbers::phi;
    if (imbalance(high - reach) < imbalance(low + reach)) {
      high = low + reach;
    } else {
      low = high - reach;
    }
  }
  return imbalance((low + high) / 2) < lowest ? (low + high) / 2 : best;
}

double TwinIv::pole() const {
  const double atZero = instrument_->relevance(mixOf(corrected(0)));
  const double theta = atZero / (atZero - instrument_->relevance(mixOf(corrected(1))));
  return std::isfinite(theta) ? theta : kMissing;
}

const Estimate& TwinIv::ols() const { return instrument_->ols(); }

double TwinIv::effect(TwinInstrument instrument) const {
  return instrument_->effect(mixOf(instrument));
}

Estimate TwinIv::reducedForm(TwinInstrument instrument) const {
  return instrument_->reducedForm(mixOf(instrument));
}

InstrumentFit TwinIv::fit(TwinInstrument instrument) const {
  InstrumentFit result = instrument_->fit(mixOf(instrument));
  result.balanceF = balance_->test(mixOf(instrument));
  return result;
}

ThetaBounds TwinIv::bounds(Interval thetas) const {
  constexpr int kSteps = 200;
  const double atLow = effect(corrected(thetas.low));
  const double atHigh = effect(corrected(thetas.high));
  const bool crossesPole = pole() >= thetas.low && pole() <= thetas.high;
  ThetaBounds result;
  // The estimate is a ratio of two linear functions of theta, so it is monotone but for the pole.
  const auto [least, most] = std::minmax(atLow, atHigh);
  if (isMissing(atLow + atHigh)) {
    result.estimates = {{{-kInfinity, kInfinity}}};
  } else if (crossesPole) {
    result.estimates = {{{-kInfinity, least}, {most, kInfinity}}};
  } else {
    result.estimates = {{{least, most}}};
  }

  // Each set holds its estimate, so the estimates fill what the grid leaves between narrow sets.
  std::vector<Interval> pieces = result.estimates.pieces;
  const auto addSet = [&](double theta) {
    const ConfidenceSet set = instrument_->fit(mixOf(corrected(theta))).andersonRubin;
    pieces.insert(pieces.end(), set.pieces.begin(), set.pieces.end());
  };
  for (int step = 0; step <= kSteps; ++step) {
    addSet(std::lerp(thetas.low, thetas.high, 1.0 * step / kSteps));
  }
  if (crossesPole) addSet(pole());
  result.andersonRubin = unionOf(std::move(pieces));
  return result;
}

InstrumentFit fitIndicator(const Mothers& mothers, Progress& progress) {
  const Vector itself = Vector::Ones(1);
  InstrumentFit result = MixedInstrument(mothers, progress).fit(itself);
  result.balanceF = BalanceTest(mothers, progress).test(itself);
  return result;
}

}  // namespace kinscope

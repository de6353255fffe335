#include "core/twins/twin_estimates.h"

#include <fmt/core.h>

#include <cmath>

#include "core/stats/resampling.h"
#include "core/twins/mixed_instrument.h"

namespace kinscope {
namespace {

constexpr Index kAllTwinsPlace = 0, kChosenPlace = 2;

std::vector<NamedInstrument> namedInstruments(const TwinStudy& study,
                                              const std::optional<SiblingIv>& siblings,
                                              double theta) {
  std::vector<NamedInstrument> all = {
      {{"all-twins", "All twins"}, [](const TwinIv&) { return kAllTwins; }},
      {{"same-sex-twins", "Same-sex twins"}, [](const TwinIv&) { return kSameSexTwins; }},
      {{"corrected", "Corrected, chosen θ"},
       [theta](const TwinIv& fit) { return fit.corrected(theta); }},
      {{"corrected-zero", "Corrected, θ = 0"}, [](const TwinIv& fit) { return fit.corrected(0); }}};
  for (NamedInstrument& one : all) one.fit = study.model.fit(one.in(study.model));
  if (study.best) {
    all.push_back({.name = {"corrected-min", "Corrected, best balance"},
                   .in = [](const TwinIv& fit) { return fit.corrected(fit.thetaMin()); },
                   .fit = study.best->fit(),
                   .estimatesTheta = true});
  }
  if (siblings) all.push_back({{"same-sex-siblings", "Same-sex siblings"}, {}, siblings->fit});
  return all;
}

// The quantities are the instruments with the chosen one moved to the front, and then OLS.
Index quantityOf(Index instrument) {
  if (instrument == kChosenPlace) return 0;
  return instrument < kChosenPlace ? instrument + 1 : instrument;
}

// A column for each quantity. The rows are the sums of the MixedInstrument, and then the error of
// the siblings' estimate.
Matrix twinLoadings(const TwinStudy& study, const std::vector<NamedInstrument>& instruments) {
  const MixedInstrument& model = study.model.instrument();
  const Index sums = model.covarianceOfSums().rows(), count = std::ssize(instruments);
  Matrix loadings = Matrix::Zero(sums + 1, count + 1);
  for (Index i = 0; i < count; ++i) {
    const NamedInstrument& one = instruments[i];
    auto own = loadings.col(quantityOf(i));
    if (!one.in) {
      own[sums] = 1;
    } else if (one.estimatesTheta && study.best) {
      own.head(sums) = study.best->loadings();
    } else {
      own.head(sums) = model.effectLoadings(one.in(study.model).mix());
    }
  }
  loadings.col(count).head(sums) = model.olsLoadings();
  return loadings;
}

// The quantities keep their errors, and take their correlations from the loadings.
void linkTwinEstimates(Estimates& estimates, const TwinStudy& study,
                       const std::optional<SiblingIv>& siblings, const Matrix& loadings) {
  const Index sums = loadings.rows() - 1;
  Matrix joint = Matrix::Zero(sums + 1, sums + 1);
  joint.topLeftCorner(sums, sums) = study.model.instrument().covarianceOfSums();
  if (siblings) {
    joint.col(sums) = siblings->covariances;
    joint.row(sums) = siblings->covariances.transpose();
  }
  const Matrix linear = loadings.transpose() * joint * loadings;
  Vector errors(estimates.size());
  for (Index j = 0; j < errors.size(); ++j) errors[j] = estimates.quantities[j].estimate.se;
  const Vector scales = errors.cwiseQuotient(linear.diagonal().cwiseSqrt()).unaryExpr([](double x) {
    return std::isfinite(x) ? x : kMissing;
  });
  estimates.covariance = scales.asDiagonal() * linear * scales.asDiagonal();
  estimates.covariance.diagonal() = errors.cwiseAbs2();

  const auto of = [model = study.model, loadings, sums,
                   own = siblings ? siblings->influence : Numbers()](Index j) -> Vector {
    if (loadings(sums, j) == 0) return model.instrument().influence(loadings.col(j).head(sums));
    return Eigen::Map<const Vector>(own.data(), std::ssize(own));
  };
  estimates.influence = {{study.sample, of}};
}

Matrix drawnEffects(const std::vector<NamedInstrument>& instruments, const TwinDraws& draws) {
  const Index count = std::ssize(instruments);
  Matrix drawn = Matrix::Constant(std::ssize(draws.models), count + 1, kMissing);
  for (Index d = 0; d < drawn.rows(); ++d) {
    const std::optional<TwinIv>& model = draws.models[d];
    if (model) drawn(d, count) = model->ols().value;
    for (Index i = 0; i < count; ++i) {
      if (!instruments[i].in) {
        drawn(d, quantityOf(i)) = draws.siblings[d];
      } else if (model) {
        drawn(d, quantityOf(i)) = model->effect(instruments[i].in(*model));
      }
    }
  }
  return drawn;
}

}  // namespace

const NamedInstrument& TwinEffects::atChosenTheta() const { return instruments[kChosenPlace]; }

TwinEffects twinEffects(const TwinStudy& study, const std::optional<SiblingIv>& siblings,
                        double theta, const std::optional<TwinDraws>& draws) {
  const Mothers& mothers = study.mothers;
  TwinEffects effects{study.model.ols(), namedInstruments(study, siblings, theta)};
  Estimates& estimates = effects.estimates;
  estimates.level = mothers.level;
  estimates.subject =
      fmt::format("Effect of {} on {}", mothers.treatment.title(), mothers.outcome.title());
  const Index count = std::ssize(effects.instruments);
  estimates.quantities.resize(count);
  for (Index i = 0; i < count; ++i) {
    const InstrumentFit& fit = effects.instruments[i].fit;
    estimates.quantities[quantityOf(i)] = {
        effects.instruments[i].name, fit.effect, fit.firstStageF.denominator,
        static_cast<double>(fit.rows), i == kChosenPlace || i == kAllTwinsPlace};
  }
  estimates.quantities.push_back({{"ols", "OLS"},
                                  effects.ols,
                                  study.model.instrument().degrees(),
                                  static_cast<double>(mothers.size()),
                                  false});
  linkTwinEstimates(estimates, study, siblings, twinLoadings(study, effects.instruments));
  if (!draws) return effects;

  takeErrorsFromDraws(estimates, drawnEffects(effects.instruments, *draws), draws->resampler);
  effects.ols = estimates.quantities.back().estimate;
  for (Index i = 0; i < count; ++i) {
    const Index j = quantityOf(i);
    Estimate& own = effects.instruments[i].fit.effect;
    if (effects.instruments[i].estimatesTheta && study.best && !study.best->isPinnedDown()) {
      estimates.quantities[j].estimate = own;
      estimates.covariance.row(j).setConstant(kMissing);
      estimates.covariance.col(j).setConstant(kMissing);
      estimates.covariance(j, j) = own.se * own.se;
    }
    own = estimates.quantities[j].estimate;
  }
  return effects;
}

Spread spreadOver(const TwinDraws& draws, const std::function<double(const TwinIv&)>& quantity,
                  double level) {
  std::vector<double> values;
  for (const std::optional<TwinIv>& model : draws.models) {
    if (model) values.push_back(quantity(*model));
  }
  return spreadOf(values, level);
}

}  // namespace kinscope

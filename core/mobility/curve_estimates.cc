#include "core/mobility/curve_estimates.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/resampling.h"

namespace kinscope {
namespace {

// The draw's weight of each row of the sample. Repeats of a row are interchangeable.
std::vector<double> weightsInDraw(const Sample& sample, const Sample& draw) {
  std::vector<double> weights(sample.size());
  for (std::size_t i = 0, k = 0; i < weights.size() && k < draw.size(); ++i) {
    if (sample.row(i) == draw.row(k)) weights[i] = draw.weights()[k++];
  }
  return weights;
}

}  // namespace

// The quantities are the constant's regressors, then each point's coefficients.
struct CurveEstimates::Fit {
  Source source;
  std::vector<CurvePoint> points;
  CurvePoint constant;

  Index regressors() const { return std::ssize(source.regressors); }
  Index coefficients() const { return regressors() + (source.intercept ? 1 : 0); }
  Index position(std::size_t point, Index coefficient) const {
    return regressors() + static_cast<Index>(point) * coefficients() + coefficient;
  }

  // It holds a copy of the rows, so it is made only when it is needed.
  CurveEstimator pooled() const {
    Progress progress;
    const std::vector<CurveData>& data = source.data;
    return CurveEstimator::pooled(data.front(), data.size() == 2 ? &data.back() : nullptr,
                                  source.intercept, progress);
  }

  Quantity quantityAt(const CurvePoint& point, Index c) const {
    TermName curve = c < regressors() ? source.regressors[c] : TermName{kConstantKey, "Intercept"};
    TermName name{fmt::format("{}@{}", curve.key, point.at[0]),
                  fmt::format("{} at {}", curve.title, point.at[0])};
    if (source.by.size() == 2) {
      name.key += fmt::format(",{}", point.at[1]);
      name.title += fmt::format(" and {}", point.at[1]);
      curve.key += fmt::format("|{}={}", source.by[1].key, point.at[1]);
      curve.title += fmt::format(" ({} = {})", source.by[1].title, point.at[1]);
    }
    const LocalCoefficient& b = point.coefficients[c];
    return {std::move(name),
            {b.estimate, b.se},
            b.degrees,
            point.support.people,
            source.focalPoints && c < regressors(),
            Quantity::Place{std::move(curve), source.by[0].title, point.at[0]}};
  }

  std::vector<Quantity> quantities() const {
    std::vector<Quantity> all;
    for (Index c = 0; c < regressors(); ++c) {
      const TermName& name = source.regressors[c];
      const LocalCoefficient& b = constant.coefficients[c];
      all.push_back({{name.key + "@constant", name.title + ", if constant", name.basis},
                     {b.estimate, b.se},
                     b.degrees,
                     constant.support.people});
    }
    for (const CurvePoint& point : points) {
      for (Index c = 0; c < coefficients(); ++c) all.push_back(quantityAt(point, c));
    }
    return all;
  }

  Vector influence(Index quantity, std::size_t sample) const {
    if (quantity < regressors()) return pooled().influence(constant, quantity, sample);
    const Index place = quantity - regressors();
    return source.estimator.influence(points[place / coefficients()], place % coefficients(),
                                      sample);
  }

  Vector valuesIn(const std::vector<Sample>& draws, const CurveEstimator& flat) const {
    std::vector<std::vector<double>> weights(draws.size());
    std::ranges::transform(source.samples, draws, weights.begin(), weightsInDraw);
    Vector values(position(points.size(), 0));
    values.head(regressors()) = flat.reweighted(weights).refit(constant).head(regressors());
    const CurveEstimator estimator = source.estimator.reweighted(weights);
    for (std::size_t j = 0; j < points.size(); ++j) {
      values.segment(position(j, 0), coefficients()) = estimator.refit(points[j]);
    }
    return values;
  }
};

CurveEstimates::CurveEstimates(Source source, std::vector<CurvePoint> points, CurvePoint constant,
                               double level, Progress& progress) {
  const bool resamples = std::ranges::any_of(
      source.samples, [](const Sample& sample) { return sample.sampling().isResampled(); });
  if (const std::size_t count = points.size() * constant.coefficients.size();
      count > kMostQuantities) {
    if (resamples) {
      throw Error(
          "The points have {} coefficients, and at most {} can be resampled. Give fewer points.",
          withCommas(count), withCommas(kMostQuantities));
    }
    points.clear();
  }
  fit_ =
      std::make_shared<const Fit>(Fit{std::move(source), std::move(points), std::move(constant)});
  estimates_ = {.quantities = fit_->quantities(),
                .level = level,
                .subject = fit_->source.regressors.front().title};
  Matrix covariance = Matrix::Constant(estimates_.size(), estimates_.size(), kMissing);
  for (Index j = 0; j < estimates_.size(); ++j) {
    const double se = estimates_.quantities[j].estimate.se;
    covariance(j, j) = se * se;
  }
  estimates_.setCovariance(std::move(covariance));
  const std::vector<Sample>& samples = fit_->source.samples;
  for (std::size_t s = 0; s < samples.size(); ++s) {
    estimates_.influence.push_back(
        {samples[s], [fit = fit_, s](Index quantity) { return fit->influence(quantity, s); }});
  }
  if (!resamples) return;
  const CurveEstimator flat = fit_->pooled();
  const auto refit = [&](const std::vector<Sample>& draws) {
    const Vector values = fit_->valuesIn(draws, flat);
    Estimates draw;
    for (Index j = 0; j < values.size(); ++j) {
      draw.quantities.push_back({{estimates_.quantities[j].name.key}, {values[j]}});
    }
    return draw;
  };
  resample(estimates_, samples, refit, progress);
}

void CurveEstimates::copyErrors(std::vector<CurvePoint>& points, CurvePoint& constant) const {
  for (Index c = 0; c < fit_->regressors(); ++c) {
    constant.coefficients[c].se = estimates_.quantities[c].estimate.se;
  }
  for (std::size_t j = 0; j < points.size(); ++j) {
    for (Index c = 0; c < fit_->coefficients(); ++c) {
      points[j].coefficients[c].se = estimates_.quantities[fit_->position(j, c)].estimate.se;
    }
  }
}

std::vector<UniformBand> CurveEstimates::bands(const BandOptions& options) const {
  std::vector<UniformBand> all;
  for (Index c = 0; c < fit_->regressors(); ++c) {
    std::vector<BandPoint> curve;
    std::vector<Index> positions;
    for (std::size_t j = 0; j < fit_->points.size(); ++j) {
      const Quantity& point = estimates_.quantities[fit_->position(j, c)];
      if (isMissing(point.estimate.se)) continue;
      positions.push_back(fit_->position(j, c));
      curve.push_back({point.estimate.value, point.degrees});
    }
    Matrix covariance = estimates_.covariance(positions, positions);
    // Two points that too few draws have in common count as unrelated, which widens the band.
    std::replace_if(covariance.data(), covariance.data() + covariance.size(), isMissing, 0);
    addErrors(curve, covariance);
    all.push_back(uniformBand(curve, options));
  }
  return all;
}

}  // namespace kinscope

#include "core/mobility/curve.h"

#include <cmath>

#include "core/base/parallel.h"
#include "core/mobility/local_fit.h"

namespace kinscope {
namespace {

struct IndexedSample {
  IndexedSample(const CurveData& data, const Shifts& shifts, bool direct, Progress& progress)
      : rows(data, shifts) {
    if (!direct && MomentTree::suits(rows)) tree.emplace(rows, progress);
  }

  Window around(const Neighbourhood& place) const { return {rows, tree ? &*tree : nullptr, place}; }

  SortedSample rows;
  std::optional<MomentTree> tree;
};

// A point's estimates, and the windows whose scores make up their errors.
struct FittedPoint {
  CurvePoint point;
  std::vector<Window> windows;
  std::vector<WindowScores> scores;
};

}  // namespace

class CurveEstimator::Samples {
 public:
  Samples(const CurveData& outcome, const CurveData* regressors, const Options& options,
          Progress& progress)
      : model_(options.model),
        shifts_(harmlessShifts(outcome, regressors != nullptr ? *regressors : outcome, model_)),
        first_(outcome, shifts_, options.direct, progress) {
    if (regressors == nullptr) return;
    second_.emplace(*regressors, shifts_, options.direct, progress);
    if (!options.matchedErrors) return;
    matched_.emplace(matchedSample(outcome, *regressors, *options.matchedErrors), shifts_,
                     options.direct, progress);
  }

  Index dimensions() const { return first_.rows.by.cols(); }
  Index regressors() const { return (second_ ? *second_ : first_).rows.regressors; }

  FittedPoint fit(const ByPoint& at, const Bandwidths& bandwidths, Index dimensions) const {
    const Neighbourhood place{model_.kernel, dimensions, at, bandwidths.regressors,
                              bandwidths.regressors};
    const CurveMethod method = dimensions == 0 ? CurveMethod::TwoStage : model_.method;
    const Matrix reported = reportedCombinations(dimensions);
    FittedPoint fitted{.point = {.at = at}};
    std::vector<Window>& windows = fitted.windows;
    if (second_) {
      Neighbourhood own = place;
      own.bandwidth = bandwidths.outcome;
      windows.push_back(first_.around(own));
    }
    windows.push_back((second_ ? *second_ : first_).around(place));
    if (second_ && method == CurveMethod::TwoStage) {
      fitted.point.leftOut = sparseLevels(windows[0], windows[1]);
    }
    const LocalMoments withX(windows.back(), model_.intercept, fitted.point.leftOut);
    fitted.point.effectiveRows.fill(withX.effectiveRows());
    LocalFit local;
    if (second_) {
      const LocalMoments withY(windows.front(), model_.intercept, fitted.point.leftOut);
      fitted.point.effectiveRows[0] = withY.effectiveRows();
      local = fitTwoSamples(withY, withX, method, reported);
      if (local.gap == Gap::FewRows && !LocalMoments(windows[0], false).spansSlopes() &&
          !windows[0].parts().empty()) {
        local.gap = Gap::OneValue;
      }
    } else {
      local = fitOneSample(withX, method, reported);
    }
    if (local.gap == Gap::None) {
      fitted.point.coefficients = coefficientsOf(local, reported, withX);
    }
    if (local.gap == Gap::None && matched_ && dimensions > 0) {
      windows = {matched_->around(place)};
      const LocalMoments moments(windows.front(), model_.intercept, fitted.point.leftOut);
      local = fitOneSample(moments, method, reported, &local.coefficients);
    }
    fitted.point.gap = local.gap;
    fitted.scores = std::move(local.scores);
    return fitted;
  }

  CurvePoint withErrors(FittedPoint fitted) const {
    CurvePoint& point = fitted.point;
    if (point.gap == Gap::None) {
      Vector variances = Vector::Zero(std::ssize(point.coefficients));
      for (std::size_t s = 0; s < fitted.scores.size(); ++s) {
        variances += fitted.windows[s].variances(fitted.scores[s]);
      }
      for (Index c = 0; c < variances.size(); ++c) {
        point.coefficients[c].se = std::sqrt(std::max(variances[c], 0.0));
        if (!std::isfinite(variances[c])) point.gap = Gap::FewRows;
      }
    }
    if (point.gap != Gap::None) point.coefficients.assign(coefficients(), {});
    return std::move(point);
  }

 private:
  Index coefficients() const { return regressors() + (model_.intercept ? 1 : 0); }

  // Turns the coefficients of W into the levels of b, undoing the regressors' shifts.
  Matrix reportedCombinations(Index dimensions) const {
    Matrix reported = Matrix::Identity(coefficients() * (1 + dimensions), coefficients());
    for (Index j = 0; j < std::ssize(shifts_.regressors); ++j) {
      reported(j, regressors()) = -shifts_.regressors[j];
    }
    return reported;
  }

  std::vector<LocalCoefficient> coefficientsOf(const LocalFit& local, const Matrix& reported,
                                               const LocalMoments& withX) const {
    const Index k = coefficients();
    const Neighbourhood& place = withX.window().place();
    const std::vector<double> strengths = withX.firstStageF();
    std::vector<LocalCoefficient> all(k);
    for (Index c = 0; c < k; ++c) {
      const auto combined = [&](Index term) {
        return reported.col(c).head(k).dot(local.coefficients.segment(term * k, k));
      };
      all[c].estimate = combined(0) + (c == regressors() ? shifts_.outcome : 0);
      for (Index d = 0; d < place.dimensions; ++d) {
        all[c].slope[d] = combined(d + 1) / place.unit[d];
      }
      if (c < regressors()) all[c].firstStageF = strengths[c];
    }
    return all;
  }

  CurveModel model_;
  Shifts shifts_;
  IndexedSample first_;
  std::optional<IndexedSample> second_, matched_;
};

CurveEstimator::CurveEstimator(const CurveData& outcome, const CurveData* regressors,
                               const Options& options, Progress& progress)
    : samples_(std::make_shared<const Samples>(outcome, regressors, options, progress)) {}

std::vector<CurvePoint> CurveEstimator::estimate(const std::vector<ByPoint>& points,
                                                 const Bandwidths& bandwidths,
                                                 Progress& progress) const {
  progress.begin("Fitting the curve", points.size());
  std::vector<CurvePoint> curve(points.size());
  parallelFor(points.size(), [&](std::size_t j) {
    curve[j] = samples_->withErrors(samples_->fit(points[j], bandwidths, samples_->dimensions()));
    progress.advance();
  });
  return curve;
}

CurvePoint CurveEstimator::constant() const {
  return samples_->withErrors(samples_->fit({}, {}, 0));
}

std::vector<UniformBand> CurveEstimator::bootstrap(const std::vector<ByPoint>& points,
                                                   const Bandwidths& bandwidths,
                                                   const BandOptions& options,
                                                   Progress& progress) const {
  constexpr Index kMostGroups = 4000;
  const Index regressors = samples_->regressors();
  std::vector<std::vector<double>> estimates(regressors, std::vector(points.size(), kMissing));
  std::vector<std::vector<std::vector<double>>> scores(
      regressors, std::vector<std::vector<double>>(points.size()));
  progress.begin("Bootstrapping the band", points.size());
  parallelFor(points.size(), [&](std::size_t j) {
    progress.advance();
    const FittedPoint fitted = samples_->fit(points[j], bandwidths, samples_->dimensions());
    if (fitted.point.gap != Gap::None) return;
    for (std::size_t s = 0; s < fitted.scores.size(); ++s) {
      const SortedSample& sample = fitted.windows[s].sample();
      const Index units = sample.clusters.empty() ? sample.rows() : sample.clusterCount;
      const Matrix sums =
          fitted.windows[s].groupScores(fitted.scores[s], std::min(units, kMostGroups));
      for (Index c = 0; c < regressors; ++c) {
        scores[c][j].insert(scores[c][j].end(), &sums(0, c), &sums(0, c) + sums.rows());
        estimates[c][j] = fitted.point.coefficients[c].estimate;
      }
    }
  });
  std::vector<UniformBand> bands;
  for (Index c = 0; c < regressors; ++c) {
    std::erase_if(estimates[c], isMissing);
    std::erase_if(scores[c], [](const std::vector<double>& column) { return column.empty(); });
    bands.push_back(uniformBand(estimates[c], scores[c], options));
  }
  return bands;
}

}  // namespace kinscope

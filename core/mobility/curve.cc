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

// The windows of one point and their moments: of one sample, or of that with y and that with x.
struct PointWindows {
  std::vector<Window> windows;
  std::vector<LocalMoments> moments;
};

// A point's estimates, and the windows whose scores make up their errors.
struct FittedPoint {
  CurvePoint point;
  std::vector<Window> windows;
  LocalFit local;

  // A sample's scores added up in `groups` rows, with cluster (or row) i in row i modulo `groups`.
  Matrix groupScores(std::size_t sample, Index groups) const {
    if (local.corrected.empty()) return windows[sample].groupScores(local.scores[sample], groups);
    const UnitScores& own = local.corrected[sample];
    Matrix sums = Matrix::Zero(groups, own.scores.cols());
    for (Index g = 0; g < own.scores.rows(); ++g) {
      sums.row(own.units[g] % groups) += own.scores.row(g);
    }
    return sums;
  }
};

// Corrections visit every row. A large sample is spared that where they would move an interval by
// a small part of its width.
bool needsCorrections(const PointWindows& around, const WindowSupport& support) {
  const Index rows =
      std::max(around.windows.front().sample().rows(), around.windows.back().sample().rows());
  return rows < 10000 || support.fewestClusters() < std::max(1000, 100 * support.columns) ||
         support.weakestF() < 10 * support.excluded;
}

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

  // Fills in the point's support and the levels that it leaves out.
  PointWindows around(CurvePoint& point, const Bandwidths& bandwidths, Index dimensions) const {
    PointWindows found;
    const ByPoint& h = bandwidths.regressors;
    point.bandwidth = h;
    found.windows.push_back(
        first_.around({model_.kernel, dimensions, point.at, second_ ? bandwidths.outcome : h, h}));
    if (second_) {
      found.windows.push_back(second_->around({model_.kernel, dimensions, point.at, h, h}));
      if (model_.method == CurveMethod::TwoStage) {
        point.leftOut = sparseLevels(found.windows[0], found.windows[1]);
      }
    }
    for (std::size_t s = 0; s < found.windows.size(); ++s) {
      const LocalMoments& moments =
          found.moments.emplace_back(found.windows[s], model_.intercept, point.leftOut);
      point.support.rows[1] = point.support.rows[s] = moments.effectiveRows();
      point.support.clusters[1] = point.support.clusters[s] = moments.effectiveClusters();
    }
    found.moments.back().describeFirstStage(point.support);
    return found;
  }

  FittedPoint fit(const ByPoint& at, Bandwidths bandwidths) const {
    if (bandwidths.profile != nullptr) {
      const ByPoint local = bandwidths.profile->at(at);
      for (std::size_t d = 0; d < local.size(); ++d) {
        bandwidths.outcome[d] *= local[d];
        bandwidths.regressors[d] *= local[d];
      }
    }
    return fit(at, bandwidths, dimensions(), bandwidths.profile != nullptr);
  }

  FittedPoint fit(const ByPoint& at, const Bandwidths& bandwidths, Index dimensions,
                  bool corrected) const {
    CurvePoint point{.at = at};
    PointWindows near = around(point, bandwidths, dimensions);
    LocalMethod method = LocalMethod::Gmm;
    if (model_.method == CurveMethod::TwoStage) {
      point.corrected = corrected && !matched_;
      method = point.corrected && needsCorrections(near, point.support)
                   ? LocalMethod::CorrectedTwoStage
                   : LocalMethod::TwoStage;
    }
    const Matrix reported = reportedCombinations(dimensions);
    LocalFit local = second_ ? fitTwoSamples(near.moments[0], near.moments[1], method, reported)
                             : fitOneSample(near.moments[0], method, reported);
    if (second_ && local.gap == Gap::FewRows && !near.windows[0].parts().empty() &&
        !LocalMoments(near.windows[0], false).spansSlopes()) {
      local.gap = Gap::OneValue;
    }
    if (local.gap == Gap::None) {
      point.coefficients = coefficientsOf(local, reported, near.windows.back().place());
      if (!point.corrected) addBiases(point, near.moments.back());
    }
    if (local.gap == Gap::None && matched_) {
      near.windows = {matched_->around(near.windows.back().place())};
      const LocalMoments moments(near.windows.front(), model_.intercept, point.leftOut);
      local = fitOneSample(moments, method, reported, &local.coefficients);
    }
    point.gap = local.gap;
    return {std::move(point), std::move(near.windows), std::move(local)};
  }

  CurvePoint withErrors(FittedPoint fitted) const {
    CurvePoint& point = fitted.point;
    if (point.gap == Gap::None) {
      const LocalFit& local = fitted.local;
      Vector variances = Vector::Zero(coefficients()), spreads = variances;
      for (std::size_t s = 0; s < local.scores.size(); ++s) {
        if (local.corrected.empty()) {
          variances += fitted.windows[s].variances(local.scores[s]);
          continue;
        }
        const UnitScores& own = local.corrected[s];
        for (Index c = 0; c < variances.size(); ++c) {
          const double part = own.units.size() > 1 ? own.scores.col(c).squaredNorm() : kMissing;
          variances[c] += part;
          spreads[c] += part * part / own.degrees[c];
        }
      }
      for (Index c = 0; c < variances.size(); ++c) {
        LocalCoefficient& b = point.coefficients[c];
        b.se = std::sqrt(std::max(variances[c], 0.0));
        if (spreads[c] > 0) b.degrees = variances[c] * variances[c] / spreads[c];  // Welch's
        if (!std::isfinite(variances[c])) point.gap = Gap::FewRows;
      }
    }
    if (point.gap != Gap::None) {
      point.coefficients.assign(coefficients(), {});
      point.support.firstStageF.assign(regressors(), kMissing);
    }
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
                                               const Neighbourhood& place) const {
    const Index k = coefficients();
    std::vector<LocalCoefficient> all(k);
    for (Index c = 0; c < k; ++c) {
      const auto combined = [&](Index term) {
        return reported.col(c).head(k).dot(local.coefficients.segment(term * k, k));
      };
      all[c].estimate = combined(0) + (c == regressors() ? shifts_.outcome : 0);
      for (Index d = 0; d < place.dimensions; ++d) {
        all[c].slope[d] = combined(d + 1) / place.unit[d];
      }
    }
    return all;
  }

  // One part in F of the fitted first stage is noise, on which y has another slope: none at all if
  // it is in another sample.
  void addBiases(CurvePoint& point, const LocalMoments& withX) const {
    const WindowSupport& support = point.support;
    const Index needed = regressors() * (1 + withX.window().place().dimensions);
    for (Index c = 0; c < regressors() && support.excluded > needed; ++c) {
      if (!(support.firstStageF[c] > 0)) continue;
      LocalCoefficient& b = point.coefficients[c];
      b.bias = ((second_ ? 0 : withX.residualSlope(c)) - b.estimate) / support.firstStageF[c] *
               static_cast<double>(support.excluded - needed) / support.excluded;
    }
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
    curve[j] = samples_->withErrors(samples_->fit(points[j], bandwidths));
    progress.advance();
  });
  return curve;
}

WindowSupport CurveEstimator::support(const ByPoint& at, const ByPoint& bandwidth) const {
  CurvePoint point{.at = at};
  samples_->around(point, {bandwidth, bandwidth}, samples_->dimensions());
  return point.support;
}

CurvePoint CurveEstimator::constant(const CurveData& outcome, const CurveData* regressors,
                                    bool intercept, bool corrected, Progress& progress) {
  const auto pooled = [&](CurveData data) {
    if (intercept) data.covariates.insert(data.covariates.end(), data.by.begin(), data.by.end());
    data.by = {std::vector<double>(data.rows())};  // which needs no sorting
    return data;
  };
  const CurveData second = regressors != nullptr ? pooled(*regressors) : CurveData();
  const Samples samples(pooled(outcome), regressors != nullptr ? &second : nullptr,
                        {.model = {.intercept = intercept}, .direct = true}, progress);
  return samples.withErrors(samples.fit({}, {}, 0, corrected));
}

std::vector<UniformBand> CurveEstimator::bootstrap(const std::vector<ByPoint>& points,
                                                   const Bandwidths& bandwidths,
                                                   const BandOptions& options,
                                                   Progress& progress) const {
  constexpr Index kMostGroups = 4000;
  const Index regressors = samples_->regressors();
  std::vector<std::vector<BandPoint>> curves(regressors, std::vector<BandPoint>(points.size()));
  progress.begin("Bootstrapping the band", points.size());
  parallelFor(points.size(), [&](std::size_t j) {
    progress.advance();
    FittedPoint fitted = samples_->fit(points[j], bandwidths);
    if (fitted.point.gap != Gap::None) return;
    for (std::size_t s = 0; s < fitted.windows.size(); ++s) {
      const SortedSample& sample = fitted.windows[s].sample();
      const Index units = sample.clusters.empty() ? sample.rows() : sample.clusterCount;
      const Matrix sums = fitted.groupScores(s, std::min(units, kMostGroups));
      for (Index c = 0; c < regressors; ++c) {
        std::vector<double>& scores = curves[c][j].scores;
        scores.insert(scores.end(), &sums(0, c), &sums(0, c) + sums.rows());
      }
    }
    const CurvePoint point = samples_->withErrors(std::move(fitted));
    for (Index c = 0; c < regressors; ++c) {
      curves[c][j].estimate = point.coefficients[c].estimate;
      curves[c][j].degrees = point.coefficients[c].degrees;
    }
  });
  std::vector<UniformBand> bands;
  for (Index c = 0; c < regressors; ++c) {
    std::erase_if(curves[c], [](const BandPoint& point) { return isMissing(point.estimate); });
    bands.push_back(uniformBand(curves[c], options));
  }
  return bands;
}

}  // namespace kinscope

#include "core/mobility/curve.h"

#include <cmath>

#include "core/base/parallel.h"
#include "core/mobility/indexed_sample.h"
#include "core/mobility/local_fit.h"

namespace kinscope {
namespace {

// The windows of one point and their moments: of one sample, or of that with y and that with x.
struct PointWindows {
  std::vector<Window> windows;
  std::vector<LocalMoments> moments;

  WindowSupport support() const {
    WindowSupport found;
    for (std::size_t s = 0; s < moments.size(); ++s) {
      found.rows[1] = found.rows[s] = moments[s].effectiveRows();
      found.clusters[1] = found.clusters[s] = moments[s].effectiveClusters();
    }
    found.people = static_cast<double>(std::min(moments.front().rows(), moments.back().rows()));
    moments.back().describeFirstStage(found);
    return found;
  }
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

  Vector variances(std::size_t sample) const {
    if (local.corrected.empty()) return windows[sample].variances(local.scores[sample]);
    const UnitScores& own = local.corrected[sample];
    if (own.units.size() < 2) return Vector::Constant(own.scores.cols(), kMissing);
    return windows[sample].sample().variances(own.scores, own.units);
  }

  double degrees(std::size_t sample, Index coefficient) const {
    return std::min(
        windows[sample].sample().degrees,
        local.corrected.empty() ? kInfinity : local.corrected[sample].degrees[coefficient]);
  }
};

CurvePoint pointAt(const ByPoint& at, const Bandwidths& bandwidths) {
  CurvePoint point{at, bandwidths.regressors, bandwidths.outcome};
  if (bandwidths.profile == nullptr) return point;
  const ByPoint local = bandwidths.profile->at(at);
  for (std::size_t d = 0; d < local.size(); ++d) {
    point.outcomeBandwidth[d] *= local[d];
    point.bandwidth[d] *= local[d];
  }
  return point;
}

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
  // With no `dimensions`, all rows weigh alike.
  Samples(const CurveData& outcome, const CurveData* regressors, const Options& options,
          Index dimensions, Progress& progress)
      : model_(options.model),
        dimensions_(dimensions),
        shifts_(harmlessShifts(outcome, regressors != nullptr ? *regressors : outcome, model_)),
        first_(outcome, shifts_, options.direct, progress) {
    if (regressors == nullptr) return;
    second_.emplace(*regressors, shifts_, options.direct, progress);
    if (!options.matchedErrors) return;
    matched_.emplace(matchedSample(outcome, *regressors, *options.matchedErrors), shifts_,
                     options.direct, progress);
  }

  Samples(const Samples& whole, const std::vector<std::vector<double>>& weights)
      : model_(whole.model_),
        dimensions_(whole.dimensions_),
        shifts_(whole.shifts_),
        first_(whole.first_, weights.front()) {
    if (whole.second_) second_.emplace(*whole.second_, weights.back());
  }

  Index regressors() const { return (second_ ? *second_ : first_).rows.regressors; }
  Index coefficients() const { return regressors() + (model_.intercept ? 1 : 0); }
  // Those whose scores make up the errors, in the order of a FittedPoint's windows.
  std::vector<const SortedSample*> scored() const {
    if (matched_) return {&matched_->rows};
    if (second_) return {&first_.rows, &second_->rows};
    return {&first_.rows};
  }

  // Fills in the levels that the point leaves out.
  PointWindows windowsAt(CurvePoint& point) const {
    PointWindows found;
    const ByPoint& h = point.bandwidth;
    found.windows.push_back(first_.around(
        {model_.kernel, dimensions_, point.at, second_ ? point.outcomeBandwidth : h, h}));
    if (second_) {
      found.windows.push_back(second_->around({model_.kernel, dimensions_, point.at, h, h}));
      if (model_.method == CurveMethod::TwoStage) {
        point.leftOut = sparseLevels(found.windows[0], found.windows[1]);
      }
    }
    for (const Window& window : found.windows) {
      found.moments.emplace_back(window, model_.intercept, point.leftOut);
    }
    return found;
  }

  FittedPoint fit(CurvePoint point, bool corrected) const {
    PointWindows near = windowsAt(point);
    return fit(std::move(point), std::move(near), corrected);
  }

  FittedPoint fit(CurvePoint point, PointWindows near, bool corrected) const {
    point.support = near.support();
    point.corrected = corrected && !matched_ && model_.method == CurveMethod::TwoStage;
    point.skipsCorrections = point.corrected && !needsCorrections(near, point.support);
    return solve(std::move(point), std::move(near));
  }

  bool sumsAhead() const { return first_.clusterSquares || (second_ && second_->clusterSquares); }

  // Has the windows of all points remember the cluster squares that an uncorrected fit asks for.
  std::vector<PointWindows> windowsSummedAhead(std::vector<CurvePoint>& points,
                                               const Progress& progress) const {
    std::vector<PointWindows> all(points.size());
    std::vector scored(second_ ? 2 : 1, std::vector<ScoredWindow>(points.size()));
    parallelFor(points.size(), [&](std::size_t j) {
      progress.check();
      PointWindows& near = all[j] = windowsAt(points[j]);
      LocalFit local = matched_ ? LocalFit() : fitLocally(near, false);
      for (std::size_t s = 0; s < scored.size(); ++s) {
        scored[s][j] = {&near.windows[s], near.moments[s].supportScores()};
        if (s < local.scores.size()) scored[s][j].scores.push_back(std::move(local.scores[s]));
      }
    });
    parallelFor(scored.size(), [&](std::size_t s) {
      const IndexedSample& sample = s == 0 ? first_ : *second_;
      if (sample.clusterSquares) sample.sumAhead(std::move(scored[s]), progress);
    });
    return all;
  }

  FittedPoint refit(const CurvePoint& like) const {
    CurvePoint point{like.at, like.bandwidth, like.outcomeBandwidth};
    point.corrected = like.corrected;
    point.skipsCorrections = like.skipsCorrections;
    PointWindows near = windowsAt(point);
    return solve(std::move(point), std::move(near));
  }

  Vector influence(const CurvePoint& point, Index coefficient, std::size_t sample) const {
    const FittedPoint fitted = refit(point);
    // Matched errors come from the second sample's rows alone.
    if (fitted.point.gap != Gap::None || (matched_ && sample == 0)) {
      return Vector::Zero((sample > 0 && second_ ? *second_ : first_).rows.rows());
    }
    const std::size_t s = matched_ ? 0 : sample;
    return fitted.windows[s].rowScores(fitted.local.scores[s]).col(coefficient);
  }

  CurvePoint withErrors(FittedPoint fitted) const {
    CurvePoint& point = fitted.point;
    if (point.gap == Gap::None) {
      Vector variances = Vector::Zero(coefficients()), spreads = variances;
      for (std::size_t s = 0; s < fitted.windows.size(); ++s) {
        const Vector parts = fitted.variances(s);
        variances += parts;
        for (Index c = 0; c < parts.size(); ++c) {
          spreads[c] += parts[c] * parts[c] / fitted.degrees(s, c);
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
  LocalMethod method(bool corrected) const {
    if (model_.method == CurveMethod::Gmm) return LocalMethod::Gmm;
    return corrected ? LocalMethod::CorrectedTwoStage : LocalMethod::TwoStage;
  }

  LocalFit fitLocally(const PointWindows& near, bool corrected) const {
    const Matrix reported = reportedCombinations();
    return second_ ? fitTwoSamples(near.moments[0], near.moments[1], method(corrected), reported)
                   : fitOneSample(near.moments[0], method(corrected), reported);
  }

  FittedPoint solve(CurvePoint point, PointWindows near) const {
    const Matrix reported = reportedCombinations();
    LocalFit local = fitLocally(near, point.corrected && !point.skipsCorrections);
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
      local = fitOneSample(moments, method(false), reported, &local.coefficients);
    }
    point.gap = local.gap;
    return {std::move(point), std::move(near.windows), std::move(local)};
  }

  // Turns the coefficients of W into the levels of b, undoing the regressors' shifts.
  Matrix reportedCombinations() const {
    Matrix reported = Matrix::Identity(coefficients() * (1 + dimensions_), coefficients());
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
  Index dimensions_;
  Shifts shifts_;
  IndexedSample first_;
  std::optional<IndexedSample> second_, matched_;
};

CurveEstimator::CurveEstimator(const CurveData& outcome, const CurveData* regressors,
                               const Options& options, Progress& progress)
    : samples_(std::make_shared<const Samples>(outcome, regressors, options, std::ssize(outcome.by),
                                               progress)) {}

std::vector<CurvePoint> CurveEstimator::estimate(const std::vector<ByPoint>& points,
                                                 const Bandwidths& bandwidths,
                                                 Progress& progress) const {
  progress.begin("Fitting the curve", points.size());
  std::vector<CurvePoint> curve;
  curve.reserve(points.size());
  for (const ByPoint& at : points) curve.push_back(pointAt(at, bandwidths));
  std::vector<PointWindows> ahead;
  if (samples_->sumsAhead()) ahead = samples_->windowsSummedAhead(curve, progress);
  parallelFor(points.size(), [&](std::size_t j) {
    PointWindows near = ahead.empty() ? samples_->windowsAt(curve[j]) : std::move(ahead[j]);
    curve[j] = samples_->withErrors(
        samples_->fit(std::move(curve[j]), std::move(near), bandwidths.profile != nullptr));
    progress.advance();
  });
  return curve;
}

WindowSupport CurveEstimator::support(const ByPoint& at, const ByPoint& bandwidth) const {
  CurvePoint point{at, bandwidth, bandwidth};
  return samples_->windowsAt(point).support();
}

CurveEstimator CurveEstimator::pooled(const CurveData& outcome, const CurveData* regressors,
                                      bool intercept, Progress& progress) {
  const auto flat = [&](CurveData data) {
    if (intercept) data.covariates.insert(data.covariates.end(), data.by.begin(), data.by.end());
    data.by = {std::vector<double>(data.rows())};  // which needs no sorting
    return data;
  };
  const CurveData second = regressors != nullptr ? flat(*regressors) : CurveData();
  const Options options{.model = {.intercept = intercept}, .direct = true};
  return CurveEstimator(std::make_shared<const Samples>(
      flat(outcome), regressors != nullptr ? &second : nullptr, options, 0, progress));
}

CurvePoint CurveEstimator::constant(const CurveData& outcome, const CurveData* regressors,
                                    bool intercept, bool corrected, Progress& progress) {
  const CurveEstimator estimator = pooled(outcome, regressors, intercept, progress);
  const Samples& samples = *estimator.samples_;
  return samples.withErrors(samples.fit(CurvePoint{{}, {1, 1}, {1, 1}}, corrected));
}

CurveEstimator CurveEstimator::reweighted(const std::vector<std::vector<double>>& weights) const {
  return CurveEstimator(std::make_shared<const Samples>(*samples_, weights));
}

Vector CurveEstimator::refit(const CurvePoint& point) const {
  Vector values = Vector::Constant(samples_->coefficients(), kMissing);
  if (point.gap != Gap::None) return values;
  const CurvePoint found = samples_->refit(point).point;
  for (Index c = 0; found.gap == Gap::None && c < values.size(); ++c) {
    values[c] = found.coefficients[c].estimate;
  }
  return values;
}

Vector CurveEstimator::influence(const CurvePoint& point, Index coefficient,
                                 std::size_t sample) const {
  return samples_->influence(point, coefficient, sample);
}

std::vector<UniformBand> CurveEstimator::bootstrap(const std::vector<ByPoint>& points,
                                                   const Bandwidths& bandwidths,
                                                   const BandOptions& options,
                                                   Progress& progress) const {
  constexpr Index kMostGroups = 4000;
  const Index regressors = samples_->regressors();
  const std::vector<const SortedSample*> samples = samples_->scored();
  std::vector curves(regressors, std::vector<BandPoint>(points.size()));
  // By sample, regressor and point.
  std::vector surveyed(samples.size(),
                       std::vector(regressors, std::vector<SparseScores>(points.size())));
  progress.begin("Bootstrapping the band", points.size());
  parallelFor(points.size(), [&](std::size_t j) {
    progress.advance();
    FittedPoint fitted =
        samples_->fit(pointAt(points[j], bandwidths), bandwidths.profile != nullptr);
    if (fitted.point.gap != Gap::None) return;
    for (std::size_t s = 0; s < samples.size(); ++s) {
      const bool survey = samples[s]->sampling.isSurvey();
      const Index units = samples[s]->units();
      const Matrix sums = fitted.groupScores(s, survey ? units : std::min(units, kMostGroups));
      for (Index c = 0; c < regressors; ++c) {
        std::vector<double>& scores = curves[c][j].scores;
        if (survey) {
          surveyed[s][c][j] = samples[s]->surveyScores(sums, c);
        } else {
          scores.insert(scores.end(), &sums(0, c), &sums(0, c) + sums.rows());
        }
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
    for (std::size_t s = 0; s < samples.size(); ++s) {
      if (!samples[s]->sampling.isSurvey()) continue;
      addErrors(curves[c], covarianceOf(surveyed[s][c], samples[s]->sampling));
    }
    std::erase_if(curves[c], [](const BandPoint& point) { return isMissing(point.estimate); });
    bands.push_back(uniformBand(curves[c], options));
  }
  return bands;
}

}  // namespace kinscope

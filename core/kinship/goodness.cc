#include "core/kinship/goodness.h"

#include <algorithm>

#include "core/kinship/optimal_weights.h"
#include "core/kinship/slopes.h"
#include "core/stats/distributions.h"

namespace kinscope::kinship {
namespace {

Matrix asColumns(const std::vector<std::vector<double>>& vectors, std::size_t length) {
  Matrix columns(length, vectors.size());
  for (Index j = 0; j < columns.cols(); ++j) {
    std::ranges::copy(vectors[j], columns.col(j).begin());
  }
  return columns;
}

Matrix coordinatesIn(const Matrix& basis, const Matrix& columns) {
  return basis.transpose() * columns;
}

Matrix outsideOf(const Matrix& basis, const Matrix& columns) {
  return columns - basis * coordinatesIn(basis, columns);
}

// The sampling error of the weighted moments.
class WeightedNoise {
 public:
  WeightedNoise(const MomentWeighting& weighting, const MomentErrors& errors) : errors_(errors) {
    const std::vector<double>& weights = weighting.weights();
    moments_ = static_cast<double>(std::ranges::count_if(weights, [](double w) { return w > 0; }));
    if (errors.jackknife) {
      std::vector<std::vector<double>> weighted;
      for (const std::vector<double>& source : errors.sources)
        weighted.push_back(weighting.applied(source));
      sources_ = asColumns(weighted, weights.size());
      unit_ = sizesOf(sources_).sum() / moments_;
    } else {
      const std::vector<double> variances = errors.variances();
      for (std::size_t m = 0; m < weights.size(); ++m)
        unit_ += weights[m] * variances[m] / moments_;
    }
  }

  // The mean variance of a weighted moment.
  double unit() const { return unit_; }

  // The expected squares along an orthonormal basis.
  double along(const Matrix& basis) const {
    if (!errors_.jackknife) return unit_ * static_cast<double>(basis.cols());
    return sizesOf(coordinatesIn(basis, sources_)).sum();
  }

  ChiSquaredTest testAlong(const Matrix& basis, double squares) const {
    return test(squares, static_cast<double>(basis.cols()),
                errors_.jackknife ? coordinatesIn(basis, sources_) : Matrix());
  }
  ChiSquaredTest testOutside(const Matrix& basis, double squares) const {
    return test(squares, moments_ - static_cast<double>(basis.cols()),
                errors_.jackknife ? outsideOf(basis, sources_) : Matrix());
  }

 private:
  // s'Ws of each source, with W as it would be without it. The sources have been enlarged for that
  // on both sides of W, which is once too often here.
  Vector sizesOf(const Matrix& sources) const {
    return (1 - errors_.leverage) * sources.colwise().squaredNorm();
  }

  ChiSquaredTest test(double squares, double dimensions, const Matrix& sources) const {
    if (dimensions < 1 || !(unit_ > 0)) return {};
    if (!errors_.jackknife) {
      return {squares / unit_, dimensions, chiSquaredPValue(squares / unit_, dimensions)};
    }
    const Vector sizes = sizesOf(sources);
    const double mean = sizes.sum();
    if (!(mean > 0)) return {};
    // Products of different sources estimate the sum of the squared eigenvalues without bias.
    Matrix products = coordinatesIn(sources, sources);
    products.diagonal().setZero();
    const double shares = sizes.squaredNorm() / (mean * mean);
    const double degrees = std::clamp(
        mean * mean * (1 - shares) / std::max(products.squaredNorm(), 1e-300), 1.0, dimensions);
    const auto count = static_cast<double>(sizes.size());
    const double scaleDegrees =
        std::min(degrees * (count - 1), 2 / std::max(shares - 1 / count, 1e-9));
    return {degrees * squares / mean, degrees, fPValue(squares / mean, degrees, scaleDegrees)};
  }

  const MomentErrors& errors_;
  Matrix sources_;  // of a jackknife
  double moments_ = 0, unit_ = 0;
};

// The slopes of the bounds and constraints that hold with nothing to spare.
std::vector<Dual> bindingAt(const ParameterSpace& space, const std::vector<double>& x,
                            const Residuals& at) {
  std::vector<Dual> binding;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (space.onBound(i, x[i])) binding.push_back(Dual::variable(0, i));
  }
  std::ranges::copy_if(at.margins, std::back_inserter(binding),
                       [](const Dual& margin) { return margin.value < kBinding; });
  return binding;
}

// Whether those values of the larger model's parameters are within its default bounds.
bool withinDefaultBounds(Model model, const std::map<std::string, double>& values) {
  return std::ranges::all_of(parametersOf(model), [&](const Parameter& parameter) {
    const auto found = values.find(parameter.name());
    return found == values.end() ||
           (found->second >= parameter.bounds().low && found->second <= parameter.bounds().high);
  });
}

}  // namespace

Goodness goodnessOf(const FitProblem& problem, const ModelFit& fit, const MomentErrors& errors) {
  if (!errors.known() || errors.degrees < kInfinity) return {};
  const FitProblem weighted = weightedForTest(problem, errors);
  const Objective objective(weighted);
  const LeastSquaresSolution best = objective.minimaFrom(fit).front();
  const Residuals at = objective.residuals(best.x);
  const Matrix slopes = slopesOf(at.values, best.x.size());
  const Vector scales = columnScales(slopes);
  const auto spanKeeping = [&](const std::vector<Dual>& held) {
    const Matrix free = directionsKeeping(slopesOf(held, best.x.size()) * scales.asDiagonal());
    return spanOf(Matrix(slopes * scales.asDiagonal()) * free);
  };
  const Matrix face = spanKeeping(bindingAt(objective.space(), best.x, at));
  const Matrix tangent = spanKeeping(objective.equalities(best.x));

  const WeightedNoise noise(objective.weighting(), errors);
  Goodness goodness{.squares = best.norm * best.norm};
  goodness.test = noise.testOutside(face, goodness.squares);
  if (noise.unit() > 0) goodness.aic = (goodness.squares + 2 * noise.along(face)) / noise.unit();
  for (Index j = 0; j < tangent.cols(); ++j) {
    goodness.tangent.emplace_back(tangent.col(j).begin(), tangent.col(j).end());
  }
  return goodness;
}

bool isNested(const FitProblem& smaller, const FitProblem& larger) {
  const Model small = smaller.specification.model, large = larger.specification.model;
  const Restrictions& held = smaller.restrictions;
  if (!withinDefaultBounds(small, held.fixed) || !withinDefaultBounds(small, held.lower) ||
      !withinDefaultBounds(small, held.upper)) {
    return false;
  }
  // The larger may fix only what the smaller fixes alike.
  const Restrictions& also = larger.restrictions;
  if (!also.lower.empty() || !also.upper.empty() || !also.tied.empty() || !also.equations.empty() ||
      !std::ranges::includes(held.fixed, also.fixed)) {
    return false;
  }
  if (small == large) return true;
  if (!also.fixed.empty() || small == Model::Assortative) return false;
  return large == Model::TwoFactor || (large == Model::General && small != Model::TwoFactor);
}

ChiSquaredTest nestedTest(const Goodness& smaller, const Goodness& larger,
                          const FitProblem& problem, const MomentErrors& errors) {
  const Index added = std::ssize(larger.tangent) - std::ssize(smaller.tangent);
  if (added < 1 || isMissing(smaller.squares + larger.squares)) return {};
  const FitProblem weighted = weightedForTest(problem, errors);
  const WeightedNoise noise(weighted.weighting(), errors);
  const double gain = smaller.squares - larger.squares;
  if (gain < -0.01 * noise.unit()) return {};
  const std::size_t moments = problem.moments.size();
  const Matrix beyond =
      spanOf(outsideOf(asColumns(smaller.tangent, moments), asColumns(larger.tangent, moments)));
  return noise.testAlong(beyond.rightCols(std::min(added, beyond.cols())), std::max(gain, 0.0));
}

}  // namespace kinscope::kinship

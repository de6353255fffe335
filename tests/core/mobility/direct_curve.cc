#include "tests/core/mobility/direct_curve.h"

#include <cmath>
#include <numbers>

#include "core/stats/random.h"

namespace kinscope::testing {
namespace {

double kernelAt(Kernel kernel, double u) {
  if (kernel == Kernel::Gaussian) return std::exp(-u * u / 2) / std::sqrt(2 * std::numbers::pi);
  if (kernel == Kernel::Triangle) return std::max(0.0, 1 - std::abs(u));
  if (kernel == Kernel::Epan2) return 0.75 * std::max(0.0, 1 - u * u);
  return 0.75 / std::sqrt(5.0) * std::max(0.0, 1 - u * u / 5);
}

Matrix product(const Matrix& left, const Matrix& right) { return left.lazyProduct(right); }
Matrix inverse(const Matrix& a) { return leastSquares(a, Matrix::Identity(a.rows(), a.rows())); }

struct DenseWindow {
  DenseWindow(const CurveData& data, const CurveModel& model, const ByPoint& at, const ByPoint& h,
              const ByPoint& unit)
      : shares(Vector::Ones(std::ssize(data.by[0]))), clusters(data.sampling.clusters) {
    const Index n = shares.size(), terms = 1 + std::ssize(data.by);
    for (Index i = 0; i < std::ssize(data.sampling.weights); ++i)
      shares[i] = data.sampling.weights[i];
    shares /= shares.sum();
    k = shares;
    y.setZero(n, 1);
    for (Index i = 0; i < n; ++i) {
      std::vector<double> x, z;
      for (const Numbers& column : data.regressors) x.push_back(column[i]);
      if (model.intercept) x.push_back(1);
      if (model.intercept && data.factors.empty()) z.push_back(1);
      for (std::size_t f = 0; f < data.factors.size(); ++f) {
        for (Code level = f == 0 ? 0 : 1; level < Code(data.factors[f].count); ++level) {
          z.push_back(data.factors[f].codes[i] == level ? 1 : 0);
        }
      }
      for (const Numbers& column : data.instruments) z.push_back(column[i]);
      if (i == 0) w.resize(n, std::ssize(x) * terms);
      if (i == 0) q.resize(n, std::ssize(z) * terms);
      for (Index t = 0; t < terms; ++t) {
        const double d = t == 0 ? 1 : data.by[t - 1][i] - at[t - 1];
        if (t > 0) k[i] *= kernelAt(model.kernel, d / h[t - 1]) / h[t - 1];
        for (Index j = 0; j < std::ssize(x); ++j) w(i, t * std::ssize(x) + j) = x[j] * d;
        for (Index j = 0; j < std::ssize(z); ++j) {
          q(i, t * std::ssize(z) + j) = z[j] * (t == 0 ? 1 : d / unit[t - 1]);
        }
      }
      if (!data.outcome.empty()) y(i, 0) = data.outcome[i];
    }
    c.resize(n, std::ssize(data.covariates));
    if (c.cols() == 0) return;
    for (Index j = 0; j < c.cols(); ++j) {
      std::copy(data.covariates[j].begin(), data.covariates[j].end(), &c(0, j));
      c.col(j).array() -= shares.dot(c.col(j));
    }
    const Matrix weighted = (k.asDiagonal() * c).transpose();
    for (Matrix* values : {&q, &w, &y}) {
      *values -= product(c, product(inverse(product(weighted, c)), product(weighted, *values)));
    }
  }

  // The rows of k values, added up within clusters.
  Matrix unitSums(const Matrix& values) const {
    Matrix sums = Matrix::Zero(clusters ? Index(clusters->count) : q.rows(), values.cols());
    for (Index i = 0; i < q.rows(); ++i) {
      sums.row(clusters ? clusters->codes[i] : i) += k[i] * values.row(i);
    }
    return sums;
  }

  // Q' k values of each unit, divided by the root of one less its leverage.
  Matrix adjustedScores(const Vector& values) const {
    Matrix all(q.rows(), q.cols() + c.cols());
    all.leftCols(q.cols()) = q;
    all.rightCols(c.cols()) = c;
    const Matrix sums = unitSums(all), weights = unitSums(Matrix::Ones(q.rows(), 1));
    const Matrix solved = product(sums, inverse(product(all.transpose(), k.asDiagonal() * all)));
    Matrix scores = unitSums(values.asDiagonal() * q);
    for (Index g = 0; g < scores.rows(); ++g) {
      if (weights(g, 0) == 0) continue;
      scores.row(g) /= std::sqrt(std::max(1 - solved.row(g).dot(sums.row(g)) / weights(g, 0), 0.2));
    }
    return scores;
  }

  Matrix adjustedVariance(const Matrix& values) const {
    const Matrix scores = adjustedScores(values.col(0));
    return product(scores.transpose(), scores);
  }

  Matrix residuals(const Matrix& values) const {
    return values - product(q, product(inverse(moment(q)), moment(values)));
  }

  // What each unit's own residuals add to (Q'k left)' metric (Q'k right).
  Matrix noise(const Matrix& left, const Matrix& metric, const Matrix& right) const {
    const Matrix one = residuals(left), other = residuals(right);
    Matrix sum(left.cols(), right.cols());
    for (Index i = 0; i < left.cols(); ++i) {
      const Matrix weighed = product(adjustedScores(one.col(i)), metric);
      for (Index j = 0; j < right.cols(); ++j) {
        sum(i, j) = weighed.cwiseProduct(adjustedScores(other.col(j))).sum();
      }
    }
    return sum;
  }

  // Q'k values
  Matrix moment(const Matrix& values) const {
    return product(q.transpose(), k.asDiagonal() * values);
  }

  // The variance of Q'k values, from rows or clusters.
  Matrix variance(const Matrix& values, bool centred) const {
    Matrix sums = Matrix::Zero(clusters ? Index(clusters->count) : q.rows(), q.cols());
    const Matrix total = moment(values);
    for (Index i = 0; i < q.rows(); ++i) {
      for (Index j = 0; j < q.cols(); ++j) {
        sums(clusters ? clusters->codes[i] : i, j) +=
            k[i] * values(i, 0) * q(i, j) - (centred ? shares[i] * total(j, 0) : 0);
      }
    }
    return product(sums.transpose(), sums);
  }

  Vector shares, k;
  Matrix q, w, y, c;
  std::optional<Groups> clusters;
};

Matrix sandwich(const Matrix& bread, const Matrix& meat) {
  return product(product(bread, meat), bread.transpose());
}

// (S'MS)^-1 S'M
Matrix solver(const Matrix& s, const Matrix& metric) {
  const Matrix left = product(s.transpose(), metric);
  return product(inverse(product(left, s)), left);
}

Matrix oneSampleSolver(const DenseWindow& window, CurveMethod method) {
  const Index m = window.q.cols();
  return solver(window.moment(window.w), method == CurveMethod::Gmm
                                             ? Matrix(Matrix::Identity(m, m))
                                             : inverse(window.moment(window.q)));
}

}  // namespace

DirectPoint directPoint(const CurveData& outcome, const CurveData* regressors,
                        const CurveModel& model, const ByPoint& at, const Bandwidths& bandwidths) {
  const ByPoint& h2 = bandwidths.regressors;
  const DenseWindow two(regressors != nullptr ? *regressors : outcome, model, at, h2, h2);
  const DenseWindow one(outcome, model, at, regressors != nullptr ? bandwidths.outcome : h2, h2);
  Matrix b, covariance;
  if (regressors == nullptr || model.method == CurveMethod::Gmm) {
    const Matrix g = oneSampleSolver(two, model.method);
    b = product(g, one.moment(one.y));
    covariance = sandwich(g, regressors == nullptr ? one.variance(one.y - product(one.w, b), false)
                                                   : one.variance(one.y, true) +
                                                         two.variance(product(two.w, b), true));
  } else {
    const Matrix first = inverse(one.moment(one.q)), second = inverse(two.moment(two.q));
    const Matrix stage = product(second, two.moment(two.w));
    const Matrix reduced = product(first, one.moment(one.y));
    const Matrix g = solver(stage, one.moment(one.q));
    b = product(g, reduced);
    covariance = sandwich(
        g, sandwich(first, one.variance(one.y - product(one.q, reduced), false)) +
               sandwich(second, two.variance(product(two.w - product(two.q, stage), b), false)));
  }
  const Index count = b.rows() / (1 + std::ssize(outcome.by));
  return {b.col(0).head(count), covariance.diagonal().head(count).cwiseSqrt(),
          b.col(0).segment(count, count)};
}

DirectPoint directCorrectedPoint(const CurveData& outcome, const CurveData* regressors,
                                 const CurveModel& model, const ByPoint& at, const ByPoint& h) {
  const DenseWindow one(outcome, model, at, h, h);
  const DenseWindow two(regressors != nullptr ? *regressors : outcome, model, at, h, h);
  const Matrix a = one.moment(one.q), first = inverse(a), second = inverse(two.moment(two.q));
  const Matrix stage = product(second, two.moment(two.w)), gram = sandwich(stage.transpose(), a);
  const Matrix metric = sandwich(second, a - sandwich(product(a, stage), inverse(gram)));
  const Matrix bread = inverse(gram - two.noise(two.w, metric, two.w));
  const Matrix g = product(bread, stage.transpose());
  Matrix b = product(g, one.moment(one.y)), meat;
  if (regressors == nullptr) {
    b -= product(bread, one.noise(one.w, metric, one.y));
    meat = one.adjustedVariance(one.y - product(one.w, b));
  } else {
    meat = one.adjustedVariance(one.residuals(one.y)) +
           sandwich(product(a, second), two.adjustedVariance(product(two.residuals(two.w), b)));
  }
  const Index count = b.rows() / (1 + std::ssize(outcome.by));
  return {b.col(0).head(count), sandwich(g, meat).diagonal().head(count).cwiseSqrt(),
          b.col(0).segment(count, count)};
}

double directCriterion(const CurveData& data, const CurveModel& model, double bandwidth,
                       Interval range) {
  double squares = 0, total = 0;
  for (Index i = 0; i < std::ssize(data.outcome); ++i) {
    if (data.by[0][i] < range.low || data.by[0][i] > range.high) continue;
    DenseWindow window(data, model, {data.by[0][i]}, {bandwidth}, {bandwidth});
    window.k[i] = 0;
    const Matrix b = product(oneSampleSolver(window, model.method), window.moment(window.y));
    squares += window.shares[i] * std::pow(window.y(i, 0) - window.w.row(i).dot(b.col(0)), 2);
    total += window.shares[i];
  }
  return squares / total;
}

CurveData drawCurveData(const CurveDesign& design, std::uint64_t seed) {
  Random random(seed);
  const auto draw = [&](const auto& value) {
    std::vector<decltype(value(0))> values;
    for (std::size_t i = 0; i < design.rows; ++i) values.push_back(value(i));
    return values;
  };
  const auto groups = [&](std::size_t count) {
    return Groups{draw([&](std::size_t) { return Code(random.below(count)); }), count};
  };
  const auto normal = [&](std::size_t) { return random.normal(); };
  CurveData data{.instruments = {draw(normal), draw(normal)}};
  for (int d = 0; d < design.by; ++d) {
    data.by.emplace_back(draw([&](std::size_t) {
      const double z = random.uniform(0, 10);
      return design.whole ? std::round(z) : z;
    }));
  }
  for (int f = 0; f < design.factors; ++f) data.factors.push_back(groups(3));
  if (design.siblings) {
    const Groups& families = data.sampling.clusters.emplace(groupsOf(Column::numeric(
        "",
        draw([&](std::size_t) { return static_cast<double>(random.below(design.rows / 3)); }))));
    const auto shared = [&](const auto& values) {
      return draw([&](std::size_t i) { return values[families.codes[i]]; });
    };
    for (Numbers& by : data.by) by = shared(by);
    for (Factor& factor : data.factors) factor.codes = shared(factor.codes);
  }
  const std::vector<double> shock = draw(normal);
  for (int j = 0; j < design.regressors; ++j) {
    data.regressors.emplace_back(draw([&](std::size_t i) {
      double x = 1 + data.instruments[j][i] + 0.5 * shock[i] + 0.3 * random.normal();
      for (const Factor& factor : data.factors) x += 0.4 * factor.codes[i];
      return x;
    }));
  }
  data.outcome = draw([&](std::size_t i) {
    return 0.1 * data.by.back()[i] + std::sin(data.by[0][i] / 2) * data.regressors[0][i] + shock[i];
  });
  if (design.weighted)
    data.sampling.weights = draw([&](std::size_t) { return random.uniform(0.2, 3); });
  if (design.clustered) data.sampling.clusters = groups(design.rows / design.clusterSize);
  for (int j = 0; j < design.covariates; ++j) {
    data.covariates.emplace_back(draw([&](std::size_t i) {
      return 0.2 * data.by[0][i] + 0.3 * shock[i] + 0.3 * data.instruments[0][i] + random.normal();
    }));
  }
  return data;
}

CurveData withoutOutcome(CurveData data) {
  data.outcome = {};
  return data;
}

CurveData withoutRegressors(CurveData data) {
  data.regressors.clear();
  return data;
}

}  // namespace kinscope::testing

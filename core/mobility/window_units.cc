#include "core/mobility/window_units.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace kinscope {

template <typename Visit>
void WindowUnits::forEachClusterForm(const Matrix& metric, const Matrix& values,
                                     const Visit& visit) const {
  const Index count = values.cols();
  // A cluster has few of the dummies, so only the columns of Q that it touches are looked at.
  Matrix sums = Matrix::Zero(count, metric.rows()), form(count, count);
  std::vector<Index> touched, lastCluster(metric.rows(), -1);
  for (Index g = 0; g < std::ssize(units_); ++g) {
    for (Index m = starts_[g]; m < starts_[g + 1]; ++m) {
      const auto& [row, run] = members_[m];
      for (const LocalMoments::Link& link : run->links) {
        if (std::exchange(lastCluster[link.instrument], g) != g) touched.push_back(link.instrument);
        const double q = weights_[row] * variables_(row, link.variable);
        for (Index r = 0; r < count; ++r) sums(r, link.instrument) += q * values(row, r);
      }
    }
    form.setZero();
    for (const Index a : touched) {
      for (Index r = 0; r < count; ++r) {
        double product = 0;
        for (const Index b : touched) product += metric(b, a) * sums(r, b);
        for (Index s = 0; s < count; ++s) form(s, r) += sums(s, a) * product;
      }
    }
    visit(g, form);
    for (const Index a : touched) std::fill_n(&sums(0, a), count, 0);
    touched.clear();
  }
}

WindowUnits::WindowUnits(const LocalMoments& moments, const SemidefiniteFactor& instruments)
    : moments_(&moments) {
  const Window& window = moments.window();
  const std::vector<LocalMoments::Link> covariates = moments.covariateLinks();
  Index rows = 0;
  for (Index j = 0; j < std::ssize(window.parts()); ++j) {
    if (moments.links(j).empty()) continue;
    runs_.push_back({j, {rows, rows + window.parts()[j].rows.size()}, moments.links(j)});
    runs_.back().links.insert(runs_.back().links.end(), covariates.begin(), covariates.end());
    rows = runs_.back().rows.last;
  }
  variables_.resize(rows, window.localVariables());
  weights_.resize(rows);
  units_.resize(rows);
  for (const Run& run : runs_) gather(run, window.parts()[run.part].rows);

  const Index m = moments.qq().rows();
  const Matrix inverse = moments.beforeNetting(instruments.solve(Matrix::Identity(m, m)), true);
  Vector leverages;
  if (window.sample().clusters.empty()) {
    leverages = weights_.cwiseProduct(rowForms(inverse));
  } else {
    groupByCluster();
    leverages = unitSums(weights_);
    forEachClusterForm(inverse, Matrix::Ones(rows, 1), [&](Index g, const Matrix& form) {
      if (leverages[g] > 0) leverages[g] = form(0, 0) / leverages[g];
    });
  }
  inflation_ = (1 - leverages.array()).max(0.2).inverse();
}

void WindowUnits::gather(const Run& run, RowRange source) {
  const SortedSample& sample = moments_->window().sample();
  const Neighbourhood& place = moments_->window().place();
  const Index first = run.rows.first, n = source.size(), p = sample.variables();
  std::iota(units_.begin() + first, units_.begin() + first + n, source.first);
  std::copy_n(&sample.weights[source.first], n, &weights_[first]);
  for (Index a = 0; a < p; ++a) {
    std::copy_n(&sample.values(source.first, a), n, &variables_(first, a));
  }
  for (Index d = 0; d < place.dimensions; ++d) {
    double* u = &variables_(first, (d + 1) * p);
    const double* z = &sample.by(source.first, d);
    const double center = place.center[d], perUnit = 1 / place.unit[d];
    for (Index i = 0; i < n; ++i) u[i] = (z[i] - center) * perUnit;
    applyKernel(place.kernel, place.bandwidth[d] * perUnit, std::span(u, n), &weights_[first]);
    for (Index a = 1; a < p; ++a) {
      double* product = &variables_(first, (d + 1) * p + a);
      const double* v = &variables_(first, a);
      for (Index i = 0; i < n; ++i) product[i] = u[i] * v[i];
    }
  }
}

void WindowUnits::groupByCluster() {
  const SortedSample& sample = moments_->window().sample();
  const std::vector<Index> rows = std::exchange(units_, {});
  std::vector<Index> next(sample.clusterCount);
  for (const Index row : rows) ++next[sample.clusters[row]];
  starts_ = {0};
  for (Index cluster = 0; cluster < sample.clusterCount; ++cluster) {
    if (next[cluster] == 0) continue;
    units_.push_back(cluster);
    const Index start = starts_.back();
    starts_.push_back(start + std::exchange(next[cluster], start));
  }
  members_.resize(rows.size());
  for (const Run& run : runs_) {
    for (Index i = run.rows.first; i < run.rows.last; ++i) {
      members_[next[sample.clusters[rows[i]]]++] = {i, &run};
    }
  }
}

Vector WindowUnits::combined(const Matrix& combinations, Index first, Index stride) const {
  Vector values = Vector::Zero(variables_.rows());
  for (const Run& run : runs_) {
    for (Index a = 0; a < variables_.cols(); ++a) {
      const double factor = combinations(a, first + stride * run.part);
      if (factor == 0) continue;
      values.segment(run.rows.first, run.rows.size()) +=
          factor * variables_.col(a).segment(run.rows.first, run.rows.size());
    }
  }
  return values;
}

Vector WindowUnits::rowForms(const Matrix& metric) const {
  Vector forms = Vector::Zero(variables_.rows());
  for (const Run& run : runs_) {
    const auto column = [&](const LocalMoments::Link& link) {
      return variables_.col(link.variable).segment(run.rows.first, run.rows.size());
    };
    for (std::size_t j = 0; j < run.links.size(); ++j) {
      for (std::size_t i = 0; i <= j; ++i) {
        const double factor =
            (i < j ? 2 : 1) * metric(run.links[i].instrument, run.links[j].instrument);
        forms.segment(run.rows.first, run.rows.size()) +=
            factor * column(run.links[i]).cwiseProduct(column(run.links[j]));
      }
    }
  }
  return forms;
}

Vector WindowUnits::unitSums(Vector values) const {
  if (starts_.empty()) return values;
  Vector sums = Vector::Zero(std::ssize(units_));
  for (Index g = 0; g < sums.size(); ++g) {
    for (Index m = starts_[g]; m < starts_[g + 1]; ++m) sums[g] += values[members_[m].first];
  }
  return sums;
}

Matrix WindowUnits::noise(const Matrix& fitted, const Matrix& metric) const {
  const std::vector<Index>& regressors = moments_->regressors();
  const Index k = std::ssize(regressors), p = moments_->window().sample().variables();
  // The intercept and its slopes are among the instruments, and have no residual.
  std::vector<Index> noisy;
  for (Index j = 0; j < fitted.cols(); ++j) {
    if (j == k || regressors[j] % p != 0) noisy.push_back(j);
  }
  const Index count = std::ssize(noisy);
  Matrix residuals(variables_.rows(), count), sum = Matrix::Zero(count, count);
  for (Index r = 0; r < count; ++r) {
    const Index j = noisy[r];
    const Vector own = j < k ? Vector(-Vector::Unit(k, j)) : Vector();
    residuals.col(r) = combined(moments_->scores(j < k ? 0 : 1, own, fitted.col(j), {}).residuals);
  }
  const Matrix longer = moments_->beforeNetting(metric, false);
  if (starts_.empty()) {
    const Vector factors =
        rowForms(longer).array() * weights_.array().square() * inflation_.array();
    for (Index r = 0; r < count; ++r) {
      const Vector weighted = factors.cwiseProduct(residuals.col(r));
      for (Index s = 0; s <= r; ++s) sum(s, r) = sum(r, s) = weighted.dot(residuals.col(s));
    }
  } else {
    forEachClusterForm(longer, residuals,
                       [&](Index g, const Matrix& form) { sum += inflation_[g] * form; });
  }
  Matrix all = Matrix::Zero(fitted.cols(), fitted.cols());
  for (Index r = 0; r < count; ++r) {
    for (Index s = 0; s < count; ++s) all(noisy[s], noisy[r]) = sum(s, r);
  }
  return all;
}

UnitScores WindowUnits::scores(const WindowScores& scores) const {
  const Index estimates = scores.coefficients();
  UnitScores found{units_, Matrix(std::ssize(units_), estimates), Vector(estimates)};
  const Vector residuals = combined(scores.residuals), scales = inflation_.cwiseSqrt();
  for (Index c = 0; c < estimates; ++c) {
    const Vector influences = weights_.cwiseProduct(combined(scores.influences, c, estimates));
    found.scores.col(c) = unitSums(influences.cwiseProduct(residuals)).cwiseProduct(scales);
    const Vector shares = unitSums(influences.cwiseAbs()).normalized().cwiseAbs2();
    found.degrees[c] = std::max(1 / shares.squaredNorm() - 1, 1.0);
  }
  return found;
}

}  // namespace kinscope

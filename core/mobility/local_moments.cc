#include "core/mobility/local_moments.h"

#include <algorithm>

#include "core/stats/semidefinite.h"

namespace kinscope {
namespace {

bool hasAnyLevel(const Stratum& stratum, const std::vector<FactorLevel>& levels) {
  return std::any_of(levels.begin(), levels.end(), [&](const FactorLevel& one) {
    return stratum.levels[one.factor] == one.level;
  });
}

// The moments of (1, u) among those of all local variables.
Matrix distanceMoments(const Window& window, const Matrix& moments) {
  const Index terms = 1 + window.place().dimensions, p = window.sample().variables();
  Matrix picked(terms, terms);
  for (Index j = 0; j < terms; ++j) {
    for (Index i = 0; i < terms; ++i) picked(i, j) = moments(i * p, j * p);
  }
  return picked;
}

bool hasFullRank(const Matrix& products) {
  return products.size() > 0 && SemidefiniteFactor(products).rank() == products.cols();
}

// The moments of (1, u) for each level of a factor; empty for a level with no rows.
std::vector<Matrix> levelMoments(const Window& window, std::size_t factor,
                                 const std::vector<FactorLevel>& leftOut) {
  std::vector<Matrix> sums(window.sample().levelCounts[factor]);
  for (const Window::Part& part : window.parts()) {
    if (hasAnyLevel(*part.stratum, leftOut)) continue;
    Matrix& sum = sums[part.stratum->levels[factor]];
    Matrix more = distanceMoments(window, part.moments);
    if (sum.size() > 0) more += sum;
    sum = std::move(more);
  }
  return sums;
}

}  // namespace

LocalMoments::LocalMoments(const Window& window, bool intercept,
                           const std::vector<FactorLevel>& leftOut)
    : window_(&window), intercept_(intercept), links_(window.parts().size()) {
  const SortedSample& sample = window.sample();
  const Index terms = 1 + window.place().dimensions, p = sample.variables();
  for (Index term = 0; term < terms; ++term) {
    for (Index j = 0; j < sample.regressors; ++j) {
      regressors_.push_back(term * p + sample.instruments + j);
    }
    if (intercept) regressors_.push_back(term * p);
  }
  std::vector<Index> firstLevels;
  Index dummies = sample.levelCounts.empty() && intercept ? 1 : 0;
  for (const Index count : sample.levelCounts) {
    firstLevels.push_back(firstLevels.empty() ? 0 : dummies - 1);
    dummies = firstLevels.back() + count;
  }
  const Index columns = (dummies + sample.instruments - 1) * terms;
  qq_.setZero(columns, columns);
  qa_.setZero(columns, p * terms);
  aa_.setZero(p * terms, p * terms);

  for (std::size_t j = 0; j < links_.size(); ++j) {
    const Window::Part& part = window.parts()[j];
    if (hasAnyLevel(*part.stratum, leftOut)) continue;
    std::vector<Link>& links = links_[j];
    links.reserve((firstLevels.size() + sample.instruments) * terms);
    const auto link = [&](Index instrument, Index variable) {
      for (Index t = 0; t < terms; ++t) links.push_back({instrument * terms + t, t * p + variable});
    };
    if (firstLevels.empty() && intercept) link(0, 0);
    for (std::size_t f = 0; f < firstLevels.size(); ++f) {
      if (f == 0 || part.stratum->levels[f] > 0) link(firstLevels[f] + part.stratum->levels[f], 0);
    }
    for (Index v = 1; v < sample.instruments; ++v) link(dummies + v - 1, v);

    for (const Link& one : links) {
      for (const Link& other : links) {
        qq_(one.instrument, other.instrument) += part.moments(one.variable, other.variable);
      }
      qa_.row(one.instrument) += part.moments.row(one.variable);
    }
    aa_ += part.moments;
    rows_ += part.count;
    squaredWeights_ += part.squaredWeights;
  }
}

Matrix LocalMoments::qw() const {
  Matrix picked(qa_.rows(), std::ssize(regressors_));
  for (Index j = 0; j < picked.cols(); ++j) picked.col(j) = qa_.col(regressors_[j]);
  return picked;
}

double LocalMoments::effectiveRows() const {
  return squaredWeights_ > 0 ? aa_(0, 0) * aa_(0, 0) / squaredWeights_ : 0;
}

bool LocalMoments::spansSlopes() const { return hasFullRank(distanceMoments(*window_, aa_)); }

std::vector<double> LocalMoments::firstStageF() const {
  const SortedSample& sample = window_->sample();
  const SemidefiniteFactor instruments(qq_), exogenous(distanceMoments(*window_, aa_));
  const auto excluded = instruments.rank() - (intercept_ ? exogenous.rank() : 0);
  const double degrees = effectiveRows() - static_cast<double>(instruments.rank());
  std::vector<double> statistics;
  for (Index j = 0; j < sample.regressors; ++j) {
    const Index x = regressors_[j];
    Matrix withLine = Matrix::Zero(1 + window_->place().dimensions, 1);
    for (Index t = 0; intercept_ && t < withLine.rows(); ++t) {
      withLine(t, 0) = aa_(t * sample.variables(), x);
    }
    const double explained = instruments.whiten(qa_.col(x)).squaredNorm();
    const double gain = explained - exogenous.whiten(withLine).squaredNorm();
    const double rest = aa_(x, x) - explained;
    statistics.push_back(rest > 1e-10 * aa_(x, x)
                             ? std::max(gain, 0.0) / excluded * std::max(degrees, 0.0) / rest
                             : kMissing);
  }
  return statistics;
}

WindowScores LocalMoments::scores(double outcomeShare, const Vector& coefficients,
                                  const Vector& fitted, const Matrix& influence) const {
  const Index parts = std::ssize(links_), estimates = influence.cols();
  WindowScores scores{Matrix::Zero(aa_.rows(), parts), Matrix::Zero(aa_.rows(), parts * estimates)};
  for (Index j = 0; j < parts; ++j) {
    scores.residuals(outcome(), j) = outcomeShare;
    for (Index k = 0; k < coefficients.size(); ++k) {
      scores.residuals(regressors_[k], j) -= coefficients[k];
    }
    for (const Link& link : links_[j]) {
      if (fitted.size() > 0) scores.residuals(link.variable, j) -= fitted[link.instrument];
      for (Index c = 0; c < estimates; ++c) {
        scores.influences(link.variable, j * estimates + c) += influence(link.instrument, c);
      }
    }
  }
  return scores;
}

std::vector<FactorLevel> sparseLevels(const Window& first, const Window& second) {
  const std::size_t factors = first.sample().levelCounts.size();
  std::vector<FactorLevel> sparse;
  // Leaving out the rows of one factor's level can thin a level of another.
  for (std::size_t factor = 0, settled = 0; settled < factors; factor = (factor + 1) % factors) {
    const std::vector<Matrix> one = levelMoments(first, factor, sparse);
    const std::vector<Matrix> other = levelMoments(second, factor, sparse);
    ++settled;
    for (std::size_t level = 0; level < one.size(); ++level) {
      if (one[level].size() + other[level].size() == 0) continue;
      if (hasFullRank(one[level]) && hasFullRank(other[level])) continue;
      sparse.push_back({factor, static_cast<Code>(level)});
      settled = 1;
    }
  }
  return sparse;
}

}  // namespace kinscope

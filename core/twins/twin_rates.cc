#include "core/twins/twin_rates.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/stats/covariance.h"
#include "core/stats/distributions.h"
#include "core/stats/resampling.h"
#include "core/twins/twin_births.h"

namespace kinscope {
namespace {

// Clopper and Pearson's, for a share of `rows` rows.
Interval exactShareInterval(double share, double rows, double level) {
  const auto lowest = [&](double events) {
    if (events <= 0) return 0.0;
    const double others = rows - events + 1;
    return events / (events + others * fCritical((1 + level) / 2, 2 * others, 2 * events));
  };
  return {lowest(share * rows), 1 - lowest((1 - share) * rows)};
}

// For s - factor o, from the intervals of two shares that exclude each other (Zou and Donner 2008).
Interval differenceInterval(const Estimate& s, const Estimate& o, double factor) {
  const double both = s.value * o.value;
  const double r = both > 0 ? std::sqrt(both / ((1 - s.value) * (1 - o.value))) : 0;
  const auto margin = [&](double a, double b) { return std::sqrt(a * a + b * b + 2 * r * a * b); };
  const double value = s.value - factor * o.value;
  return {value - margin(s.value - s.interval.low, factor * (o.interval.high - o.value)),
          value + margin(s.interval.high - s.value, factor * (o.value - o.interval.low))};
}

// Every rate is a function of the weights' totals in cells. Each group has three: single births,
// opposite-sex twins and same-sex twins. A domain is the whole sample (0) or a group (from 1).
class BirthCells {
 public:
  explicit BirthCells(const Deliveries& deliveries)
      : groups_(deliveries.groups ? std::ssize(deliveries.groups->labels) : 1),
        domains_(deliveries.groups ? 1 + groups_ : 1),
        sampling_(deliveries.sample.sampling()),
        factor_(weinbergFactor(deliveries.shareOfBoys)) {
    std::vector<Code> cells(sampling_.rows);
    for (std::size_t row = 0; row < cells.size(); ++row) {
      cells[row] = 3 * (deliveries.groups ? deliveries.groups->codes[row] : 0) +
                   static_cast<Code>(deliveries.twins[row] + deliveries.sameSex[row]);
    }
    cells_ = std::move(cells);
    weights_ = totals([&](std::size_t row) { return sampling_.weight(row); });
  }

  Index domains() const { return domains_; }
  double factor() const { return factor_; }
  const Matrix& weights() const { return weights_; }

  // A column for each domain, and a row for each kind of birth.
  template <typename ValueAt>
  Matrix totals(ValueAt valueAt) const {
    Matrix sums = Matrix::Zero(3, groups_);
    for (std::size_t row = 0; row < cells_.size(); ++row) sums(cells_[row]) += valueAt(row);
    Matrix all(3, domains_);
    all.col(0) = sums.rowwise().sum();
    all.rightCols(domains_ - 1) = sums.leftCols(domains_ - 1);
    return all;
  }

  Vector rates(const Matrix& totals) const {
    Vector all(3 * domains_);
    for (Index d = 0; d < domains_; ++d) {
      const double opposite = totals(1, d), same = totals(2, d);
      all.segment(3 * d, 3) << opposite + same, (1 + factor_) * opposite,
          monozygoticPart(same, opposite, factor_);
      all.segment(3 * d, 3) *= kPerThousand / totals.col(d).sum();
    }
    return all;
  }

  // With no small-sample factor.
  Matrix covariance() const {
    std::vector<SparseScores> columns(3 * groups_);
    for (Row row = 0; row < cells_.size(); ++row) {
      columns[cells_[row]].rows.push_back(row);
      columns[cells_[row]].values.push_back(sampling_.weight(row));
    }
    return ratesMovedBy(ratesMovedBy(covarianceOf(columns, sampling_)).transpose());
  }

  Vector influence(Index quantity) const {
    const Index domain = quantity / 3;
    const Vector slopes = slopesIn(domain).row(quantity % 3);
    Vector values = Vector::Zero(std::ssize(cells_));
    for (Index row = 0; row < values.size(); ++row) {
      if (domain > 0 && cells_[row] / 3 != domain - 1) continue;
      values[row] = sampling_.weight(row) * slopes[cells_[row] % 3];
    }
    return values;
  }

 private:
  // Of a domain's rates, in the rows, by its totals.
  Matrix slopesIn(Index domain) const {
    Matrix births(3, 3);
    births << 0, 1, 1, 0, 1 + factor_, 0, 0, -factor_, 1;
    const double total = weights_.col(domain).sum();
    const Vector means = births * (weights_.col(domain) / total);
    return kPerThousand / total * (births.colwise() - means);
  }

  // `changes` has a row for each cell.
  Matrix ratesMovedBy(const Matrix& changes) const {
    Matrix moved = Matrix::Zero(3 * domains_, changes.cols());
    const Matrix overall = slopesIn(0);
    for (Index g = 0; g < groups_; ++g) {
      const Matrix own = changes.middleRows(3 * g, 3);
      moved.topRows(3) += overall * own;
      if (domains_ > 1) moved.middleRows(3 + 3 * g, 3) = slopesIn(1 + g) * own;
    }
    return moved;
  }

  Index groups_, domains_;
  Sampling sampling_;
  double factor_;
  SharedArray<Code> cells_;
  Matrix weights_;
};

// The degrees of freedom in each domain: those of a survey, or else infinite.
std::vector<double> domainDegrees(const Deliveries& deliveries, Index domains) {
  const Sampling& sampling = deliveries.sample.sampling();
  if (!sampling.isSurvey()) return std::vector(domains, kInfinity);
  if (sampling.degreesOfFreedom(1) < 1) {
    throw Error("The sample has no stratum with two clusters, so it cannot give errors.");
  }
  std::vector degrees(domains, sampling.degreesOfFreedom(1));
  if (!deliveries.groups || sampling.replicates) return degrees;
  const GroupedRows rows({deliveries.groups->codes, deliveries.groups->count()});
  for (std::size_t g = 0; g < rows.count(); ++g) {
    degrees[1 + g] = std::max(sampling.select(rows[g]).degreesOfFreedom(1), 1.0);
  }
  return degrees;
}

Estimates estimateRates(const Deliveries& deliveries, const BirthCells& cells, const Matrix& counts,
                        Progress& progress) {
  const std::array<TermName, 3> names = {
      {{"all", "All twins"}, {"dizygotic", "Dizygotic"}, {"monozygotic", "Monozygotic"}}};
  const Sampling& sampling = deliveries.sample.sampling();
  const Vector values = cells.rates(cells.weights());
  const std::vector<double> degrees = domainDegrees(deliveries, cells.domains());
  Estimates estimates{.level = deliveries.level, .subject = "Twin births per 1,000 deliveries"};
  Vector roots(values.size());
  for (Index j = 0; j < values.size(); ++j) {
    TermName name = names[j % 3];
    if (j >= 3 && deliveries.groups) {
      const std::string& group = deliveries.groups->labels[j / 3 - 1];
      name = {name.key + "@" + group, name.title + ": " + group};
    }
    const double n = counts.col(j / 3).sum();
    estimates.quantities.push_back({std::move(name), {values[j]}, degrees[j / 3], n, j < 3});
    roots[j] = sampling.isSurvey() ? 1 : std::sqrt(n / (n - 1));
  }
  estimates.covariance = roots.asDiagonal() * cells.covariance() * roots.asDiagonal();
  estimates.influence = {{deliveries.sample, [cells](Index j) { return cells.influence(j); }}};
  if (sampling.isResampled() && canRefit(sampling)) {
    const Resampler resampler(sampling);
    const auto drawn = [&](const std::vector<double>& multipliers) {
      return cells.rates(
          cells.totals([&](std::size_t row) { return sampling.weight(row) * multipliers[row]; }));
    };
    takeErrorsFromDraws(estimates, drawValues(resampler, values.size(), drawn, progress),
                        resampler);
  }
  // A rate that nothing moves, as where a kind of birth does not occur, has no error.
  Matrix covariance = estimates.covariance;
  for (Index j = 0; j < values.size(); ++j) {
    if (!(covariance(j, j) > 1e-13 * std::pow(values[j - j % 3], 2))) covariance(j, j) = kMissing;
  }
  estimates.setCovariance(std::move(covariance));
  return estimates;
}

// The effective number of rows is Korn and Graubard's. A few twins can miss the large weights by
// chance, so they count for no more than rows with the whole domain's spread of weights would.
TwinRates withShareIntervals(Estimates& estimates, Index first, const Vector& counts,
                             const Vector& weights, double squaredWeights, double factor) {
  const double level = estimates.level, total = weights.sum();
  const double kish = total * total / squaredWeights;
  const double forDegrees = std::pow(
      tCritical(level, kInfinity) / tCritical(level, estimates.quantities[first].degrees), 2);
  const Matrix ofAllAndDizygotic =
      estimates.covariance.block(first, first, 2, 2).unaryExpr([](double x) {
        return isMissing(x) ? 0 : x / (kPerThousand * kPerThousand);
      });
  const auto shareOf = [&](double opposite, double same) {
    const double share = (opposite * weights[1] + same * weights[2]) / total;
    const double events = opposite * counts[1] + same * counts[2];
    const Eigen::Vector2d mix(same, (opposite - same) / (1 + factor));
    const double variance = mix.dot(ofAllAndDizygotic * mix);
    const double effective =
        variance > 0 && events > 0 && events < counts.sum()
            ? std::min(share * (1 - share) / variance, events * kish / counts.sum() / share)
            : kish;
    return Estimate{.value = share,
                    .interval = exactShareInterval(share, forDegrees * effective, level)};
  };
  const auto scaled = [&](Index j, Interval interval, double scale) {
    Estimate& estimate = estimates.quantities[first + j].estimate;
    estimate.interval = {scale * interval.low, scale * interval.high};
    return estimate;
  };
  const Estimate opposite = shareOf(1, 0);
  return {counts.sum(),
          counts[2],
          counts[1],
          scaled(0, shareOf(1, 1).interval, kPerThousand),
          scaled(1, opposite.interval, kPerThousand * (1 + factor)),
          scaled(2, differenceInterval(shareOf(0, 1), opposite, factor), kPerThousand)};
}

}  // namespace

TwinRatesResult twinRates(const Deliveries& deliveries, Progress& progress) {
  const Sampling& sampling = deliveries.sample.sampling();
  const BirthCells cells(deliveries);
  const Matrix counts = sampling.counts ? cells.weights() : cells.totals([](auto) { return 1.0; });
  const Matrix squares = sampling.counts ? counts : cells.totals([&](std::size_t row) {
    return std::pow(sampling.weight(row), 2);
  });
  TwinRatesResult result{.estimates = estimateRates(deliveries, cells, counts, progress)};
  for (Index d = 0; d < cells.domains(); ++d) {
    (d == 0 ? result.overall : result.groups.emplace_back()) =
        withShareIntervals(result.estimates, 3 * d, counts.col(d), cells.weights().col(d),
                           squares.col(d).sum(), cells.factor());
  }
  return result;
}

IndependenceOfSexes testIndependentSexes(const PairCounts& pairs, double level) {
  const std::array<double, 2> first = {pairs[0][0] + pairs[0][1], pairs[1][0] + pairs[1][1]};
  const std::array<double, 2> second = {pairs[0][0] + pairs[1][0], pairs[0][1] + pairs[1][1]};
  if (first[0] * first[1] * second[0] * second[1] == 0) {
    throw Error(
        "The test of independent sexes needs dizygotic pairs with both sexes among the first twins "
        "and among the second twins. Check the counts, or the coding of sex and zygosity.");
  }
  const double total = first[0] + first[1];
  IndependenceOfSexes result;
  double statistic = 0;
  for (const std::size_t i : {0, 1}) {
    for (const std::size_t j : {0, 1}) {
      result.expected[i][j] = first[i] * second[j] / total;
      statistic += std::pow(pairs[i][j] - result.expected[i][j], 2) / result.expected[i][j];
    }
  }
  result.test = chiSquaredTest(statistic, 1);
  const double share = (first[1] + second[1]) / (2 * total);
  result.share = estimateWith(share, std::sqrt(share * (1 - share) / (2 * total)), level);
  return result;
}

TestResult testWeinbergRule(double sameSex, double oppositeSex, double shareOfBoys) {
  const double share = 1 / (1 + weinbergFactor(shareOfBoys));
  const double pairs = sameSex + oppositeSex;
  return chiSquaredTest(std::pow(oppositeSex - share * pairs, 2) / (pairs * share * (1 - share)),
                        1);
}

}  // namespace kinscope

#include "core/mobility/sorted_sample.h"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <numeric>

#include "core/base/parallel.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

Groups stripsOf(const Numbers& values) {
  const std::size_t count = std::clamp<std::size_t>(values.size() / 4000, 1, 32);
  const std::vector<double> sorted = sortedValues(values);
  std::vector<double> cuts;
  for (std::size_t s = 1; s < count; ++s) cuts.push_back(sorted[sorted.size() * s / count]);
  std::vector<Code> codes;
  codes.reserve(values.size());
  for (const double value : values) {
    codes.push_back(std::upper_bound(cuts.begin(), cuts.end(), value) - cuts.begin());
  }
  return {std::move(codes), count};
}

// Among equal values, the rows of a cluster follow each other.
void sortByValue(std::span<Row> rows, const CurveData& data) {
  const std::optional<Groups>& clusters = data.sampling.clusters;
  const auto keyOf = [&](Row row) {
    const std::uint64_t cluster = clusters ? clusters->codes[row] : 0;
    return std::pair(data.by.front()[row], cluster << 32 | row);
  };
  if (std::ranges::is_sorted(rows, {}, keyOf)) return;
  std::vector<std::pair<double, std::uint64_t>> keyed(rows.size());
  std::ranges::transform(rows, keyed.begin(), keyOf);
  boost::sort::pdqsort_branchless(keyed.begin(), keyed.end());
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = static_cast<Row>(keyed[i].second);
}

// Fills `strata` and gives the data's rows in their order.
std::vector<Row> stratify(const CurveData& data, std::vector<Stratum>& strata) {
  if (data.factors.empty() && data.by.size() == 1) {
    std::vector<Row> order(data.rows());
    std::iota(order.begin(), order.end(), 0);
    sortByValue(order, data);
    strata = {{.rows = {0, std::ssize(order)}}};
    return order;
  }
  Groups groups{std::vector<Code>(data.rows()), 1};
  for (const Factor& factor : data.factors) groups = crossed(groups, factor);
  if (data.by.size() == 2) groups = crossed(groups, stripsOf(data.by[1]));
  const GroupedRows grouped(groups);
  std::vector<Row> order;
  for (std::size_t g = 0; g < grouped.count(); ++g) {
    const std::span<const Row> rows = grouped[g];
    if (rows.empty()) continue;
    Stratum& stratum = strata.emplace_back();
    stratum.rows = {std::ssize(order), std::ssize(order) + std::ssize(rows)};
    for (const Factor& factor : data.factors) stratum.levels.push_back(factor.codes[rows.front()]);
    order.insert(order.end(), rows.begin(), rows.end());
  }
  parallelFor(strata.size(), [&](std::size_t s) {
    const RowRange rows = strata[s].rows;
    sortByValue(std::span(order).subspan(rows.first, rows.size()), data);
  });
  return order;
}

}  // namespace

Groups crossed(const Groups& groups, const Groups& codes) {
  if (groups.count == 1) return codes;
  std::vector<double> keys(groups.codes.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    keys[i] = static_cast<double>(groups.codes[i] * codes.count + codes.codes[i]);
  }
  return groupsOf(Column::numeric("", std::move(keys)));
}

Shifts harmlessShifts(const CurveData& outcome, const CurveData& regressors,
                      const CurveModel& model) {
  const bool twoStage = model.method == CurveMethod::TwoStage;
  Shifts shifts;
  if (model.intercept) {
    for (const Numbers& x : regressors.regressors) shifts.regressors.push_back(summarize(x).mean);
    if (twoStage || &outcome == &regressors) shifts.outcome = summarize(outcome.outcome).mean;
  }
  if (twoStage && (model.intercept || !outcome.factors.empty())) {
    for (const Numbers& z : outcome.instruments) shifts.instruments.push_back(summarize(z).mean);
  }
  return shifts;
}

SortedSample::SortedSample(const CurveData& data, const Shifts& shifts)
    : sampling(data.sampling),
      instruments(1 + std::ssize(data.instruments) + std::ssize(data.covariates)),
      covariates(std::ssize(data.covariates)),
      regressors(std::ssize(data.regressors)),
      hasOutcome(!data.outcome.empty()) {
  order = stratify(data, strata);
  sampling.rows = order.size();
  if (sampling.isSurvey()) degrees = sampling.degreesOfFreedom(0);
  const Index n = std::ssize(order);
  const auto gather = [&](const Numbers& from, double shift, double* to) {
    for (const Row row : order) *to++ = from[row] - shift;
    std::fill_n(to, kSpareRows, 0);
  };
  by = largeDense<Matrix>(n + kSpareRows, std::ssize(data.by));
  for (Index j = 0; j < by.cols(); ++j) gather(data.by[j], 0, &by(0, j));

  values = largeDense<Matrix>(n + kSpareRows, instruments + regressors + (hasOutcome ? 1 : 0));
  values.col(0).setOnes();
  Index next = 1;
  const auto append = [&](const std::vector<Numbers>& columns, const std::vector<double>& shift) {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      gather(columns[j], shift.empty() ? 0 : shift[j], &values(0, next++));
    }
  };
  append(data.instruments, shifts.instruments);
  for (const Numbers& column : data.covariates) {
    append({column}, {summarize(column, data.sampling.weights).mean});
  }
  append(data.regressors, shifts.regressors);
  if (hasOutcome) append({data.outcome}, {shifts.outcome});

  weights = largeDense<Vector>(n + kSpareRows);
  weights.setOnes();
  weights.tail(kSpareRows).setZero();
  if (!data.sampling.weights.empty()) gather(data.sampling.weights, 0, weights.data());
  scaleWeights();
  if (data.sampling.clusters) {
    clusterCount = static_cast<Index>(data.sampling.clusters->count);
    for (const Row row : order) clusters.push_back(data.sampling.clusters->codes[row]);
  }
  if (sampling.strata) {
    rowOfCluster_.resize(clusterCount);
    for (Index i = 0; i < n; ++i) rowOfCluster_[clusters[i]] = order[i];
  }
  for (const Factor& factor : data.factors) levelCounts.push_back(static_cast<Index>(factor.count));
  if (by.cols() < 2) return;
  for (Stratum& stratum : strata) {
    const double* first = &by(stratum.rows.first, 1);
    stratum.secondLow = *std::min_element(first, first + stratum.rows.size());
    stratum.secondHigh = *std::max_element(first, first + stratum.rows.size());
  }
}

SortedSample::SortedSample(const SortedSample& whole, std::span<const double> drawnWeights)
    : sampling{.isDraw = true},
      instruments(whole.instruments),
      covariates(whole.covariates),
      regressors(whole.regressors),
      hasOutcome(whole.hasOutcome),
      clusterCount(whole.clusterCount),
      levelCounts(whole.levelCounts) {
  std::vector<Index> kept;
  for (Stratum stratum : whole.strata) {
    const Index first = std::ssize(kept);
    for (Index row = stratum.rows.first; row < stratum.rows.last; ++row) {
      if (drawnWeights[whole.order[row]] > 0) kept.push_back(row);
    }
    stratum.rows = {first, std::ssize(kept)};
    if (stratum.rows.size() > 0) strata.push_back(std::move(stratum));
  }
  const Index n = std::ssize(kept);
  const auto keptRows = [&](const Matrix& all) {
    Matrix part = Matrix::Zero(n + kSpareRows, all.cols());
    for (Index j = 0; j < all.cols(); ++j) {
      for (Index i = 0; i < n; ++i) part(i, j) = all(kept[i], j);
    }
    return part;
  };
  by = keptRows(whole.by);
  values = keptRows(whole.values);
  weights.setZero(n + kSpareRows);
  for (Index i = 0; i < n; ++i) {
    order.push_back(whole.order[kept[i]]);
    weights[i] = drawnWeights[order.back()];
    if (!whole.clusters.empty()) clusters.push_back(whole.clusters[kept[i]]);
  }
  scaleWeights();
}

void SortedSample::scaleWeights() {
  weights *= 1 / weights.sum();
  squaredWeights = weights.squaredNorm();
}

std::vector<Code> SortedSample::strataOfRows() const {
  std::vector<Code> codes = largeReserve<Code>(rows());
  for (Code s = 0; s < std::ssize(strata); ++s) codes.resize(strata[s].rows.last, s);
  return codes;
}

SparseScores SortedSample::surveyScores(const Matrix& totals, Index column,
                                        std::span<const Index> listed) const {
  const std::vector<Row>& rowOfUnit = clusters.empty() ? order : rowOfCluster_;
  SparseScores scores;
  for (Index i = 0; i < totals.rows(); ++i) {
    if (totals(i, column) == 0) continue;
    scores.rows.push_back(rowOfUnit[listed.empty() ? i : listed[i]]);
    scores.values.push_back(totals(i, column));
  }
  return scores;
}

Vector SortedSample::variances(const Matrix& totals, std::span<const Index> listed) const {
  Vector found(totals.cols());
  for (Index c = 0; c < found.size(); ++c) {
    found[c] = sampling.isSurvey() ? covarianceOf({surveyScores(totals, c, listed)}, sampling)(0, 0)
                                   : totals.col(c).squaredNorm();
  }
  return found;
}

}  // namespace kinscope

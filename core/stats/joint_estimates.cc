#include "core/stats/joint_estimates.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/covariance.h"

namespace kinscope {
namespace {

// The influence values that some of the picked quantities have in one table.
struct SharedTable {
  const Sample* units = nullptr;  // one whose clusters they all take
  std::vector<std::pair<Index, const Influence*>> members;
  std::optional<Sample> known;

  const Sample& whole() { return known ? *known : known.emplace(units->whole()); }
};

std::vector<SharedTable> sharedTables(const std::vector<Picked>& picked) {
  std::vector<SharedTable> tables;
  for (Index j = 0; j < std::ssize(picked); ++j) {
    for (const Influence& influence : picked[j].estimates->influence) {
      const Sample& sample = influence.sample;
      auto table = std::ranges::find_if(
          tables, [&](const SharedTable& known) { return known.units->sameTable(sample); });
      if (table == tables.end()) table = tables.insert(table, {&sample});
      table->members.emplace_back(j, &influence);
      const std::vector<std::string> own = sample.clusteredBy(),
                                     known = table->units->clusteredBy();
      if (own.empty() || own == known) continue;
      if (!known.empty()) {
        throw Error(
            "The estimates share rows, but some are clustered by {} and some by {}. Cluster them "
            "alike.",
            inQuotes(listed(known, "and", 3)), inQuotes(listed(own, "and", 3)));
      }
      table->units = &sample;
    }
  }
  return tables;
}

Matrix influenceCovariance(const std::vector<Picked>& picked, SharedTable& table) {
  const Sample& whole = table.whole();
  const bool complete = whole.size() == whole.tableRows();
  std::vector<Row> places(complete ? 0 : whole.tableRows(), Column::kNoRow);
  for (Row i = 0; !complete && i < whole.size(); ++i) places[whole.row(i)] = i;
  std::vector<SparseScores> columns(picked.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    for (const auto& [owner, influence] : table.members) {
      if (owner != static_cast<Index>(j)) continue;
      const Vector values = influence->of(picked[j].quantity);
      columns[j].rows.reserve(values.size());
      columns[j].values.reserve(values.size());
      for (Index i = 0; i < values.size(); ++i) {
        const Row row = influence->sample.row(i), place = complete ? row : places[row];
        if (place == Column::kNoRow) continue;
        columns[j].rows.push_back(place);
        columns[j].values.push_back(values[i]);
      }
    }
  });
  return covarianceOf(columns, whole.sampling());
}

// What a set of estimates leaves unknown, as a curve does between its points, follows from its own
// influence values.
void completeWithinSets(Matrix& covariance, const std::vector<Picked>& picked) {
  for (Index first = 0; first < covariance.rows(); ++first) {
    std::vector<Index> set;
    for (Index j = first; j < covariance.rows(); ++j) {
      if (picked[j].estimates == picked[first].estimates && picked[j]->estimate.se > 0)
        set.push_back(j);
    }
    const Estimates& estimates = *picked[first].estimates;
    if (estimates.influence.empty() || !covariance(set, set).hasNaN()) continue;
    const Index count = std::ssize(set);
    Matrix linked = Matrix::Zero(count, count);
    for (const Influence& influence : estimates.influence) {
      Matrix scores(static_cast<Index>(influence.sample.size()), count);
      for (Index j = 0; j < count; ++j) scores.col(j) = influence.of(picked[set[j]].quantity);
      Progress progress;
      linked += covarianceOf(scoresOf(scores), influence.sample.sampling(), progress);
    }
    for (Index j = 0; j < count; ++j) {
      for (Index i = 0; i < count; ++i) {
        if (!isMissing(covariance(set[i], set[j]))) continue;
        covariance(set[i], set[j]) = linked(i, j) / std::sqrt(linked(i, i) * linked(j, j)) *
                                     picked[set[i]]->estimate.se * picked[set[j]]->estimate.se;
      }
    }
  }
}

Matrix withCorrelations(const std::vector<Picked>& picked, std::vector<SharedTable>& tables) {
  const Index count = std::ssize(picked);
  Matrix linked = Matrix::Zero(count, count);
  for (SharedTable& table : tables) linked += influenceCovariance(picked, table);
  Matrix covariance(count, count);
  for (Index j = 0; j < count; ++j) {
    for (Index i = 0; i < count; ++i) {
      const Picked &a = picked[i], &b = picked[j];
      if (a.estimates == b.estimates) {
        covariance(i, j) = a.estimates->covariance(a.quantity, b.quantity);
      } else if (linked(i, j) == 0) {
        covariance(i, j) = 0;
      } else {
        covariance(i, j) =
            linked(i, j) / std::sqrt(linked(i, i) * linked(j, j)) * a->estimate.se * b->estimate.se;
      }
    }
  }
  completeWithinSets(covariance, picked);
  return covariance;
}

}  // namespace

Matrix jointCovariance(const std::vector<Picked>& picked) {
  const bool oneSet = std::ranges::all_of(
      picked, [&](const Picked& one) { return one.estimates == picked.front().estimates; });
  std::vector<SharedTable> tables = oneSet ? std::vector<SharedTable>() : sharedTables(picked);
  return withCorrelations(picked, tables);
}

TestResult equalityTest(const std::vector<Picked>& picked) {
  const Index groups = std::ssize(picked);
  std::vector<SharedTable> tables = sharedTables(picked);
  // Groups share no row, so only clusters, or a second sample that is not split, can link them.
  if (tables.size() == 1 && tables.front().units->clusteredBy().empty()) tables.clear();
  const Matrix covariance = withCorrelations(picked, tables);

  Matrix both(groups, 2);
  for (Index j = 0; j < groups; ++j) {
    both.row(j) << 1, picked[j]->estimate.value - picked[0]->estimate.value;
  }
  const auto restrictions = static_cast<double>(groups - 1);
  const std::optional<Matrix> solved = solvePositiveDefinite(covariance, both);
  if (!solved) return {.numerator = restrictions};
  const Matrix sums = both.transpose() * *solved;
  const double wald = std::max(sums(1, 1) - sums(0, 1) * sums(0, 1) / sums(0, 0), 0.0);

  const Vector precisions = covariance.diagonal().cwiseInverse();
  double noise = 0;
  for (Index j = 0; j < groups; ++j) {
    noise += std::pow(1 - precisions[j] / precisions.sum(), 2) / picked[j]->degrees;
  }
  double degrees = restrictions * (restrictions + 2) / (3 * noise);
  double shrink = 1 / (1 + 2 * (restrictions - 1) / (restrictions * (restrictions + 2)) * noise);
  // Where the groups share a few clusters, the covariances are estimated too, as in Hotelling's T².
  for (SharedTable& table : tables) {
    if (table.units->clusteredBy().empty()) continue;
    const double shared = table.whole().sampling().degreesOfFreedom(1);
    if (shared - restrictions + 1 >= degrees) continue;
    if (shared < restrictions) return {.numerator = restrictions};
    degrees = shared - restrictions + 1;
    shrink = std::min(shrink, degrees / shared);
  }
  return fTest(shrink * wald / restrictions, restrictions, degrees);
}

}  // namespace kinscope

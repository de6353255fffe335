#include "core/mobility/matching.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/base/parallel.h"
#include "core/mobility/partial_out.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// The mean outcome of the rows nearest to a point, from a k-d tree of their distinct positions.
class NearestMean {
 public:
  NearestMean(const CurveData& data, std::vector<Row> rows, std::vector<Numbers> coordinates,
              std::vector<double> scales)
      : coordinates_(std::move(coordinates)), scales_(std::move(scales)) {
    const auto before = [&](Row a, Row b) {
      for (const Numbers& values : coordinates_) {
        if (values[a] != values[b]) return values[a] < values[b];
      }
      return false;
    };
    std::stable_sort(rows.begin(), rows.end(), before);
    for (const Row row : rows) {
      if (sites_.empty() || before(sites_.back().row, row)) sites_.push_back({row});
      const double weight = data.sampling.weight(row);
      sites_.back().weight += weight;
      sites_.back().total += weight * data.outcome[row];
    }
    arrange(sites_, 0);
  }

  // The point is a row of `columns`, which begin with the counterparts of the coordinates.
  double at(const std::vector<Numbers>& columns, Row row) const {
    Search search{columns, row};
    visit(sites_, 0, search);
    return search.total / search.weight;
  }

 private:
  struct Site {
    Row row = 0;
    double weight = 0, total = 0;
  };
  struct Search {
    const std::vector<Numbers>& columns;
    Row row;
    double nearest = kInfinity, weight = 0, total = 0;
  };
  static constexpr double kTie = 1 + 1e-9;

  void arrange(std::span<Site> sites, std::size_t axis) {
    if (sites.size() < 2) return;
    const std::size_t middle = sites.size() / 2, next = (axis + 1) % scales_.size();
    const Numbers& values = coordinates_[axis];
    std::nth_element(sites.begin(), sites.begin() + middle, sites.end(),
                     [&](const Site& a, const Site& b) { return values[a.row] < values[b.row]; });
    arrange(sites.first(middle), next);
    arrange(sites.subspan(middle + 1), next);
  }

  void visit(std::span<const Site> sites, std::size_t axis, Search& search) const {
    if (sites.empty()) return;
    const std::size_t middle = sites.size() / 2, next = (axis + 1) % scales_.size();
    const Site& site = sites[middle];
    const auto offset = [&](std::size_t j) {
      return (search.columns[j][search.row] - coordinates_[j][site.row]) * scales_[j];
    };
    double distance = 0;
    for (std::size_t j = 0; j < scales_.size(); ++j) distance += offset(j) * offset(j);
    if (distance * kTie < search.nearest) {
      search.nearest = distance;
      search.weight = search.total = 0;
    }
    if (distance <= search.nearest * kTie) {
      search.weight += site.weight;
      search.total += site.total;
    }
    const double side = offset(axis);
    const auto lower = sites.first(middle), upper = sites.subspan(middle + 1);
    visit(side < 0 ? lower : upper, next, search);
    if (side * side <= search.nearest * kTie) visit(side < 0 ? upper : lower, next, search);
  }

  std::vector<Numbers> coordinates_;
  std::vector<double> scales_;
  std::vector<Site> sites_;
};

std::vector<Numbers> matchingColumns(const CurveData& data) {
  std::vector<Numbers> columns = data.by;
  columns.insert(columns.end(), data.instruments.begin(), data.instruments.end());
  return columns;
}

void readLevels(const CurveData& data, Row row, std::vector<Code>& levels) {
  levels.clear();
  for (const Factor& factor : data.factors) levels.push_back(factor.codes[row]);
}

}  // namespace

CurveData matchedSample(CurveData outcome, CurveData regressors, MatchOn on) {
  outcome = withoutCovariates(std::move(outcome));
  regressors = withoutCovariates(std::move(regressors));
  const std::vector<Numbers> donors = matchingColumns(outcome);
  std::vector<double> scales;
  for (const Numbers& values : donors) {
    const double sd = summarize(values).sd;
    scales.push_back(sd > 0 ? 1 / sd : 1);
  }
  std::vector<Row> all(outcome.rows());
  std::iota(all.begin(), all.end(), 0);

  std::map<std::vector<Code>, NearestMean> byLevels;
  if (on == MatchOn::All) {
    std::map<std::vector<Code>, std::vector<Row>> rows;
    std::vector<Code> levels;
    for (const Row row : all) {
      readLevels(outcome, row, levels);
      rows[levels].push_back(row);
    }
    for (auto& entry : rows) {
      byLevels.emplace(entry.first, NearestMean(outcome, std::move(entry.second), donors, scales));
    }
  }
  std::optional<NearestMean> anyLevel;
  if (on == MatchOn::By || !outcome.factors.empty()) {
    scales.resize(outcome.by.size());
    anyLevel.emplace(outcome, std::move(all), outcome.by, scales);
  }

  const std::vector<Numbers> wanted = matchingColumns(regressors);
  std::vector<double> matched(regressors.rows());
  const Chunks chunks(matched.size());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    std::vector<Code> levels;
    for (auto row = static_cast<Row>(chunks.begin(chunk)); row < chunks.end(chunk); ++row) {
      readLevels(regressors, row, levels);
      const auto same = byLevels.find(levels);
      matched[row] = (same != byLevels.end() ? same->second : anyLevel.value()).at(wanted, row);
    }
  });
  regressors.outcome = std::move(matched);
  return regressors;
}

CurveData imputedSample(CurveData outcome, CurveData regressors) {
  outcome = withoutCovariates(std::move(outcome));
  regressors = withoutCovariates(std::move(regressors));
  outcome.regressors.clear();
  for (const Numbers& values : regressors.regressors) {
    regressors.outcome = values;
    outcome.regressors.push_back(matchedSample(regressors, outcome, MatchOn::All).outcome);
  }
  return outcome;
}

}  // namespace kinscope

#include "core/mobility/bandwidth.h"

#include <algorithm>
#include <cmath>

#include "core/mobility/leave_one_out.h"
#include "core/mobility/partial_out.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

std::vector<Row> centralRows(const SortedSample& sample, const std::vector<BySpread>& spreads) {
  std::vector<Row> rows;
  for (Index row = 0; row < sample.rows(); ++row) {
    bool inside = true;
    for (Index d = 0; d < sample.by.cols(); ++d) {
      const double z = sample.by(row, d);
      inside = inside && z >= spreads[d].central.low && z <= spreads[d].central.high;
    }
    if (inside) rows.push_back(row);
  }
  return rows;
}

void chooseBest(CrossValidation& result) {
  const std::vector<double>& values = result.criterion;
  std::optional<std::size_t> best;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (!isMissing(values[j]) && (!best || values[j] <= values[*best])) best = j;
  }
  if (!best) return;
  result.best = result.bandwidths[*best];
  result.atEdge = *best == 0 || *best + 1 == values.size() || isMissing(values[*best - 1]);
}

}  // namespace

double practicalReach(Kernel kernel) { return std::min(kernelReach(kernel), std::sqrt(5.0)); }

std::vector<BySpread> spreadsOf(const CurveData& data) {
  std::vector<BySpread> spreads;
  for (const Numbers& values : data.by) {
    const std::vector<double> sorted = sortedValues(values);
    BySpread& spread = spreads.emplace_back();
    spread.central = {sorted[sorted.size() / 100], sorted[sorted.size() - 1 - sorted.size() / 100]};
    if (spread.central.low == spread.central.high) spread.central = {sorted.front(), sorted.back()};
    spread.inner = {sorted[sorted.size() / 40], sorted[sorted.size() - 1 - sorted.size() / 40]};
    if (spread.inner.low == spread.inner.high) spread.inner = spread.central;
    spread.range = sorted.back() - sorted.front();
    spread.sd = summarize(values, data.sampling.weights).sd;
    spread.rule = spread.sd * std::pow(sorted.size(), data.by.size() == 1 ? -1.0 / 5 : -1.0 / 6);
    std::vector<double> steps;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
      if (sorted[i] > sorted[i - 1]) steps.push_back(sorted[i] - sorted[i - 1]);
    }
    if (steps.empty()) continue;
    std::nth_element(steps.begin(), steps.begin() + std::ssize(steps) / 2, steps.end());
    spread.spacing = steps[steps.size() / 2];
  }
  return spreads;
}

double isolatingBandwidth(const BySpread& spread, Kernel kernel) {
  return spread.spacing / practicalReach(kernel);
}

double ruleBandwidth(const BySpread& spread, Kernel kernel) {
  const double isolating = isolatingBandwidth(spread, kernel);
  return spread.rule > isolating ? spread.rule : 1.5 * isolating;
}

Interval bandwidthRange(const BySpread& spread, Kernel kernel) {
  const double low =
      std::max(spread.rule / 2 / practicalReach(kernel), 1.1 * isolatingBandwidth(spread, kernel));
  return {low, std::max(6 * spread.sd / practicalReach(kernel), 4 * low)};
}

std::vector<double> roundGrid(Interval range, int most) {
  const double least = (range.high - range.low) / most;
  if (!(least > 0)) return {range.low};
  const double exponent = std::floor(std::log10(least)) - 1;
  const double power = std::pow(10, std::abs(exponent));
  // Dividing by a whole power of ten gives 0.3 where multiplying would give 0.30000000000000004.
  const auto scaled = [&](double whole) { return exponent < 0 ? whole / power : whole * power; };
  double step = 100;
  for (const double finer : {50, 25, 20, 10}) {
    if (scaled(finer) >= least) step = finer;
  }
  const double first = std::ceil(range.low / scaled(step) - 1e-9) + 0.0;  // never minus zero
  std::vector<double> grid;
  for (int j = 0; j <= most && scaled((first + j) * step) <= range.high; ++j) {
    grid.push_back(scaled((first + j) * step));
  }
  return grid;
}

CrossValidation crossValidate(const CurveData& data, const CurveModel& model, Progress& progress) {
  constexpr int kCandidates = 24;
  progress.begin("Cross-validating the bandwidth", kCandidates);
  const std::vector<BySpread> spreads = spreadsOf(data);
  const SortedSample sample(withoutCovariates(data), harmlessShifts(data, data, model));
  std::optional<MomentTree> tree;
  if (MomentTree::suits(sample)) tree.emplace(sample, progress);
  const std::vector<Row> rows = centralRows(sample, spreads);
  const LeaveOneOut leaveOneOut(sample, tree ? &*tree : nullptr, model, rows);

  const Interval range = bandwidthRange(spreads.front(), model.kernel);
  CrossValidation result{std::vector(kCandidates, 0.0), std::vector(kCandidates, kMissing)};
  std::vector<double> latest;
  for (int j = kCandidates - 1; j >= 0; --j) {
    const double h = range.low * std::pow(range.high / range.low, j / (kCandidates - 1.0));
    const std::vector<double> errors =
        leaveOneOut.errors({h, h * spreads.back().sd / spreads.front().sd}, progress);
    if (latest.empty()) latest = errors;
    double squares = 0, weight = 0;
    std::size_t unpredicted = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (isMissing(errors[i]) || isMissing(latest[i])) {
        ++unpredicted;
      } else {
        latest[i] = errors[i];
      }
      if (isMissing(latest[i])) continue;
      squares += sample.weights[rows[i]] * latest[i] * latest[i];
      weight += sample.weights[rows[i]];
    }
    result.bandwidths[j] = h;
    if (10 * unpredicted <= rows.size()) result.criterion[j] = squares / weight;
    progress.advance();
  }
  chooseBest(result);
  return result;
}

}  // namespace kinscope

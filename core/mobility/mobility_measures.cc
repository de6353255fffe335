#include "core/mobility/mobility_measures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mobility/partial_out.h"
#include "core/mobility/ranks.h"
#include "core/stats/linear_model.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

Numbers picked(const Numbers& values, std::span<const Row> rows) {
  if (values.empty() || rows.size() == values.size()) return values;
  std::vector<double> kept;
  kept.reserve(rows.size());
  for (const Row row : rows) kept.push_back(values[row]);
  return kept;
}

struct Standing {
  Numbers values;  // minus infinity where there is no logarithm
  std::vector<RankSpan> spans;
  Numbers ranks;
};

Standing standingOf(const Generation& generation, const MobilityProblem& problem,
                    std::span<const Code> cohorts, Progress& progress) {
  const Column& status = generation.status;
  std::vector<double> values(status.numbers().begin(), status.numbers().end());
  std::vector<Row> finite;
  for (Row row = 0; row < values.size(); ++row) {
    if (problem.logarithms) values[row] = values[row] > 0 ? std::log(values[row]) : -kInfinity;
    if (std::isfinite(values[row])) finite.push_back(row);
  }
  const Numbers usable = picked(values, finite);
  if (const Summary summary = summarize(usable); !(summary.max > summary.min)) {
    throw Error("{} has fewer than two distinct {}values, so it shows no mobility.",
                inQuotes(status.name()), problem.logarithms ? "positive " : "");
  }
  if (generation.age) {
    const Numbers age = centered(picked(generation.age->numbers(), finite), {});
    std::vector<double> squares(age.begin(), age.end());
    for (double& square : squares) square *= square;
    const Numbers adjusted = partialOut(
        Column::numeric(status.name(), usable),
        {{Column::numeric(generation.age->name(), age)}, {Column::numeric("", std::move(squares))}},
        picked(problem.weights, finite), progress);
    for (std::size_t i = 0; i < finite.size(); ++i) values[finite[i]] = adjusted[i];
  }
  Standing standing{.spans = rankSpans(values, problem.weights, cohorts)};
  std::vector<double> ranks;
  ranks.reserve(values.size());
  for (const RankSpan& span : standing.spans) ranks.push_back(100 * span.middle());
  standing.values = std::move(values);
  standing.ranks = std::move(ranks);
  return standing;
}

class Measurer {
 public:
  Measurer(const MobilityProblem& problem, Progress& progress)
      : problem_(problem), progress_(progress) {
    const Groups cohorts = problem.cohort ? groupsOf(*problem.cohort) : Groups();
    child_ = standingOf(problem.child, problem, cohorts.codes, progress);
    parent_ = standingOf(problem.parent, problem, cohorts.codes, progress);
  }

  GroupMobility measure(std::string label, std::span<const Row> rows) const {
    GroupMobility group{.label = std::move(label), .transitions = transitions(rows)};
    const std::vector<Row> finite = withLevels(rows);
    group.levels = associate(parent_.values, child_.values, finite, nullptr);
    group.ranks = associate(parent_.ranks, child_.ranks, rows, &group.upward);
    if (!isMissing(group.levels.slope.value)) group.correlation = correlate(finite);
    return group;
  }

  // The F test of the groups' differences in a regression with a line for each.
  TestResult equalSlopes(const Categories& groups, std::span<const Row> all, bool ranks) const {
    const std::vector<Row> rows = ranks ? std::vector(all.begin(), all.end()) : withLevels(all);
    const Numbers x = picked(ranks ? parent_.ranks : parent_.values, rows);
    Design design(rows.size());
    Positions lines, differences;
    for (Code group = 0; group < static_cast<Code>(groups.count()); ++group) {
      std::vector<double> inside(rows.size()), slope(rows.size());
      for (std::size_t i = 0; i < rows.size(); ++i) {
        inside[i] = group == 0 || groups.codes[rows[i]] == group ? 1 : 0;
        slope[i] = inside[i] * x[i];
      }
      lines.push_back(design.add({}, std::move(inside)));
      (group == 0 ? lines : differences).push_back(design.add({}, std::move(slope)));
    }
    const Index y = design.add({}, picked(ranks ? child_.ranks : child_.values, rows));
    const Positions right = lines + differences;
    const std::optional<LinearModel> model = modelOf(std::move(design), rows, right);
    if (!model) return {};
    const Index tested = std::ssize(differences);
    const Fit fit =
        model->ols(model->variable(y), model->variables(right)).only(std::ssize(lines), tested);
    return fTest(waldStatistic(fit.coefficients, covarianceOf(*model, fit, right.size())) / tested,
                 tested, model->degreesOfFreedom(std::ssize(right), problem_.errors));
  }

  bool tiesSpanQuantiles() const {
    const auto spans = [&](const RankSpan& span) {
      const double most =
          span.shareIn(static_cast<int>(span.middle() * problem_.quantiles), problem_.quantiles);
      return span.to - span.from > 0.02 && most < 1 - 1e-9;
    };
    return std::any_of(child_.spans.begin(), child_.spans.end(), spans) ||
           std::any_of(parent_.spans.begin(), parent_.spans.end(), spans);
  }

 private:
  std::vector<Row> withLevels(std::span<const Row> rows) const {
    std::vector<Row> finite;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(finite), [&](Row row) {
      return std::isfinite(child_.values[row]) && std::isfinite(parent_.values[row]);
    });
    return finite;
  }

  // Nothing if the rows cannot identify the regressors and their errors.
  std::optional<LinearModel> modelOf(Design design, std::span<const Row> rows,
                                     const Positions& right) const {
    if (rows.size() <= right.size()) return std::nullopt;
    LinearModel::Options options{.weights = picked(problem_.weights, rows)};
    if (problem_.clusters) {
      options.clusters = groupsOf(problem_.clusters->select(rows));
      if (options.clusters->count < 2) return std::nullopt;
    }
    LinearModel model(std::move(design), std::move(options), progress_);
    if (model.independent(right).size() < right.size()) return std::nullopt;
    return model;
  }

  Matrix covarianceOf(const LinearModel& model, const Fit& fit, Index parameters) const {
    return model.covariances({{fit}}, problem_.errors, progress_).front() *
           model.smallSampleFactor(parameters, problem_.errors);
  }

  // With `upward`, also gives the line's height at the 25th percentile.
  Association associate(const Numbers& parent, const Numbers& child, std::span<const Row> rows,
                        Estimate* upward) const {
    Association result{.rows = rows.size()};
    if (rows.empty()) return result;
    const Numbers x = picked(parent, rows), y = picked(child, rows);
    fillBins(result, x, y, picked(problem_.weights, rows));
    Design design(rows.size());
    const Positions right = {design.addConstant(), design.add({problem_.parent.status.name()}, x)};
    const Index left = design.add({problem_.child.status.name()}, y);
    const std::optional<LinearModel> model = modelOf(std::move(design), rows, right);
    if (!model) return result;
    const Fit fit = model->ols(model->variable(left), model->variables(right));
    const Matrix v = covarianceOf(*model, fit, 2);
    const double degrees = model->degreesOfFreedom(2, problem_.errors);
    result.intercept = fit.coefficients[0];
    result.slope = estimateWith(fit.coefficients[1], std::sqrt(v(1, 1)), problem_.level, degrees);
    if (upward == nullptr) return result;
    *upward =
        estimateWith(result.intercept + 25 * result.slope.value,
                     std::sqrt(v(0, 0) + 50 * v(0, 1) + 625 * v(1, 1)), problem_.level, degrees);
    return result;
  }

  void fillBins(Association& result, const Numbers& x, const Numbers& y,
                const Numbers& weights) const {
    std::vector<std::array<double, 3>> sums(problem_.bins);
    const std::vector<RankSpan> spans = rankSpans(x, weights, {});
    for (std::size_t i = 0; i < x.size(); ++i) {
      auto& sum = sums[std::min<int>(spans[i].middle() * problem_.bins, problem_.bins - 1)];
      const double weight = weights.empty() ? 1 : weights[i];
      sum = {sum[0] + weight, sum[1] + weight * x[i], sum[2] + weight * y[i]};
    }
    for (const auto& sum : sums) {
      if (sum[0] == 0) continue;
      result.binParent.push_back(sum[1] / sum[0]);
      result.binChild.push_back(sum[2] / sum[0]);
    }
  }

  // The error of r is that of the mean of x y - r (x^2 + y^2) / 2, with x and y standardised.
  Estimate correlate(std::span<const Row> rows) const {
    const Numbers x = picked(parent_.values, rows), y = picked(child_.values, rows);
    const Numbers weights = picked(problem_.weights, rows);
    const double r = correlation(x, y, weights);
    if (isMissing(r)) return {};
    const Summary ofX = summarize(x, weights), ofY = summarize(y, weights);
    const auto n = static_cast<double>(rows.size());
    std::vector<double> influence(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double a = (x[i] - ofX.mean) / ofX.sd, b = (y[i] - ofY.mean) / ofY.sd;
      influence[i] = (a * b - r * (a * a + b * b) / 2) * n / (n - 1);
    }
    Design design(rows.size());
    const Positions right = {design.addConstant()};
    const Index left = design.add({}, std::move(influence));
    const LinearModel model = modelOf(std::move(design), rows, right).value();
    const Fit fit = model.ols(model.variable(left), model.variables(right));
    return estimateWith(r, std::sqrt(covarianceOf(model, fit, 2)(0, 0)), problem_.level,
                        model.degreesOfFreedom(2, problem_.errors));
  }

  std::vector<std::vector<double>> transitions(std::span<const Row> rows) const {
    const int count = problem_.quantiles;
    std::vector<std::vector<double>> matrix(count, std::vector<double>(count));
    for (const Row row : rows) {
      const double weight = problem_.weights.empty() ? 1 : problem_.weights[row];
      for (int from = 0; from < count; ++from) {
        const double mass = weight * parent_.spans[row].shareIn(from, count);
        for (int to = 0; mass > 1e-9 * weight && to < count; ++to) {
          matrix[from][to] += mass * child_.spans[row].shareIn(to, count);
        }
      }
    }
    for (std::vector<double>& shares : matrix) {
      const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
      for (double& share : shares) share = total > 0 ? share / total : kMissing;
    }
    return matrix;
  }

  const MobilityProblem& problem_;
  Progress& progress_;
  Standing child_, parent_;
};

}  // namespace

MobilityResult measureMobility(const MobilityProblem& problem, Progress& progress) {
  constexpr std::size_t kMostGroups = 12;
  const Categories groups = problem.group ? categorize(*problem.group) : Categories();
  if (groups.count() > kMostGroups) {
    throw Error("{} has {} values, and at most {} groups can be compared. Merge some of them.",
                inQuotes(problem.group->name()), withCommas(groups.count()), kMostGroups);
  }
  const Measurer measurer(problem, progress);
  const std::size_t clusters = problem.clusters ? groupsOf(*problem.clusters).count : 0;
  if (clusters == 1) {
    throw Error("Clustered errors need at least two clusters, but {} has one value in the sample.",
                inQuotes(problem.clusters->name()));
  }
  std::vector<Row> all(problem.child.status.size());
  std::iota(all.begin(), all.end(), 0);
  MobilityResult result{.all = measurer.measure({}, all),
                        .tiesSpanQuantiles = measurer.tiesSpanQuantiles(),
                        .clusters = clusters};
  const GroupedRows members({groups.codes, groups.count()});
  for (std::size_t g = 0; g < groups.count(); ++g) {
    result.groups.push_back(measurer.measure(groups.labels[g], members[g]));
  }
  if (groups.count() > 1) {
    result.equalSlopes = measurer.equalSlopes(groups, all, false);
    result.equalRankSlopes = measurer.equalSlopes(groups, all, true);
  }
  return result;
}

}  // namespace kinscope

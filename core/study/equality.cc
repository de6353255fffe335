#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/base/text.h"
#include "core/stats/delta_method.h"
#include "core/study/comparison.h"

namespace kinscope {
namespace {

bool hasError(const Quantity& quantity) {
  return !isMissing(quantity.estimate.value) && quantity.estimate.se > 0;
}

// A curve's value between two of its points, as the one quantity of a set of estimates.
std::optional<Estimates> interpolated(const Estimates& estimates, const TermName& curve,
                                      double at) {
  const std::vector<Index> points = curvePoints(estimates, curve.key);
  for (std::size_t p = 0; p < points.size(); ++p) {
    const Picked left{&estimates, points[p]};
    const Picked right{&estimates, points[std::min(p + 1, points.size() - 1)]};
    const double from = left->place.value().at, to = right->place.value().at;
    if (at < from || at > to || !hasError(*left) || !hasError(*right)) continue;
    const double share = to > from ? (at - from) / (to - from) : 0;
    const auto between = [&](const Matrix& ends) {
      return Vector((1 - share) * ends.col(0) + share * ends.col(1));
    };
    Estimates point = deriveEstimates({left, right}, {{curve, between}}, estimates.level);
    // Neighbouring points move almost as one, so this is close where their covariance is unknown.
    if (isMissing(point.covariance(0, 0))) {
      const double se = (1 - share) * left->estimate.se + share * right->estimate.se;
      point.setCovariance(Matrix::Constant(1, 1, se * se));
    }
    return point;
  }
  return std::nullopt;
}

// The groups' own points if they all have the same few, or else three within their common range.
std::vector<double> placesToTest(const std::vector<const Estimates*>& groups,
                                 const TermName& curve) {
  std::vector<std::vector<double>> grids;
  double low = -kInfinity, high = kInfinity;
  for (const Estimates* estimates : groups) {
    std::vector<double> grid;
    for (const Index j : curvePoints(*estimates, curve.key)) {
      const Quantity& point = estimates->quantities[j];
      if (hasError(point)) grid.push_back(point.place.value().at);
    }
    if (grid.empty()) continue;
    low = std::max(low, grid.front());
    high = std::min(high, grid.back());
    grids.push_back(std::move(grid));
  }
  if (grids.empty() || low > high) return {};
  if (grids[0].size() <= 7 && std::ranges::count(grids, grids[0]) == std::ssize(grids))
    return grids[0];
  if (low == high) return {low};
  const double unit = std::pow(10, std::floor(std::log10((high - low) / 8)));
  std::vector<double> places;
  for (const double share : {0.2, 0.5, 0.8}) {
    places.push_back(std::round((low + share * (high - low)) / unit) * unit);
  }
  return places;
}

class EqualityTests {
 public:
  EqualityTests(const Runs& runs, Report& report) : runs_(runs), report_(report) {
    if (runs.variants.used()) table_.columns.push_back({"variant", runs.variants.title});
    table_.columns = joined(table_.columns, {{"term", "Term"},
                                             {"groups", "Groups", Format::fixed(0)},
                                             {"statistic", "F", Format::fixed(2)},
                                             {"df1", "df 1", Format::fixed(0)},
                                             {"df2", "df 2", Format::fixed(1)},
                                             {"p", "p", Format::pValue()}});
  }

  void testVariant(std::size_t variant) {
    variant_ = variant;
    std::vector<const Estimates*> groups;
    for (const Run& run : runs_.all) {
      if (run.variant == variant && run.estimates() != nullptr) groups.push_back(run.estimates());
    }
    if (groups.size() < 2) return;
    std::vector<TermName> names = focalNames(runs_, false);
    const std::size_t most = testedEstimates(runs_);
    if (names.size() > most) {
      names.resize(most);
      note(fmt::format("With so many groups, only the first {} tested.",
                       most == 1 ? "estimate is" : fmt::format("{} estimates are", most)));
    }
    for (const TermName& name : names) test(name, name.key, groups);
    for (const TermName& curve : focalNames(runs_, true)) testCurve(curve, groups);
  }

  void finish() {
    if (table_.rows.empty()) return;
    if (table_.rows.size() == 1) {
      report_.values.push_back({"equality_p", "p, that the groups are equal",
                                table_.rows[0].back().number(), Format::pValue()});
    }
    note("Wald tests with Welch’s correction, each of one estimate.");
    const auto place = std::ranges::find(report_.tables, "runs", &ReportTable::name);
    report_.tables.insert(place, std::move(table_));
  }

 private:
  void note(const std::string& text) {
    if (std::ranges::count(table_.notes, text) == 0) table_.notes.push_back(text);
  }

  void testCurve(const TermName& curve, const std::vector<const Estimates*>& groups) {
    for (const double at : placesToTest(groups, curve)) {
      std::vector<Estimates> points;
      for (const Estimates* estimates : groups) {
        if (auto point = interpolated(*estimates, curve, at)) points.push_back(std::move(*point));
      }
      std::vector<const Estimates*> all(points.size());
      std::ranges::transform(points, all.begin(), [](const Estimates& point) { return &point; });
      test({fmt::format("{}@{:.6g}", curve.key, at),
            curve.title + " at " + formatNumber(at, Format::exact())},
           curve.key, all);
    }
  }

  void test(const TermName& name, const std::string& key,
            const std::vector<const Estimates*>& groups) {
    std::vector<Picked> picked;
    for (const Estimates* estimates : groups) {
      const std::optional<Index> j = estimates->find(key);
      if (j && hasError(estimates->quantities[*j])) picked.push_back({estimates, *j});
    }
    if (picked.size() < 2) return;
    const std::vector<Influence>& influence = picked.front().estimates->influence;
    if (influence.empty()) {
      note("The groups are taken as independent.");
    } else if (!influence.front().sample.clusteredBy().empty()) {
      note("Clusters that span groups are allowed for.");
    }
    const TestResult result = equalityTest(picked);
    std::vector<Cell>& row = table_.rows.emplace_back();
    if (runs_.variants.used()) row.emplace_back(runs_.variants.levels[variant_].label);
    // F with no end to its degrees of freedom is chi-squared over the restrictions.
    row.insert(row.end(),
               {termCell(name), picked.size(), result.statistic, result.numerator,
                std::isinf(result.denominator) ? kMissing : result.denominator, result.p});
    if (!isMissing(result.statistic)) return;
    report_.warnings.push_back(fmt::format(
        "The test that {} is equal in all groups is empty: they share too few clusters.",
        inQuotes(name.key)));
  }

  const Runs& runs_;
  Report& report_;
  ReportTable table_{.name = "equality", .title = "Are the groups equal?"};
  std::size_t variant_ = 0;
};

}  // namespace

std::size_t testedEstimates(const Runs& runs) {
  constexpr std::size_t kMostInAllGroups = 400;
  return runs.groups.used() ? std::max<std::size_t>(1, kMostInAllGroups / runs.groups.levels.size())
                            : 0;
}

void addEqualityTests(Report& report, const Runs& runs) {
  EqualityTests tests(runs, report);
  for (std::size_t variant = 0; variant < runs.variants.levels.size(); ++variant) {
    tests.testVariant(variant);
  }
  tests.finish();
}

}  // namespace kinscope

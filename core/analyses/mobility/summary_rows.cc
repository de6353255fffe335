#include <algorithm>

#include "core/analyses/mobility/summary_report.h"
#include "core/data/people.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostDrawnRows = 3000;

// Bins of a round width. A long tail would squeeze the rest into a corner, so the outermost
// thousandth is left off at each end.
class ScatterBins {
 public:
  ScatterBins(const Numbers& values, std::span<const Row> rows, int bins) {
    std::vector<double> sorted;
    sorted.reserve(rows.size());
    for (const Row row : rows) sorted.push_back(values[row]);
    std::ranges::sort(sorted);
    const std::size_t tail = sorted.size() / 1000;
    grid_ = histogram(std::span(sorted).subspan(tail, sorted.size() - 2 * tail), bins);
  }

  const std::vector<double>& centers() const { return grid_.centers; }
  std::optional<std::size_t> of(double value) const {
    const double place = (value - grid_.centers.front()) / grid_.width + 0.5;
    const auto count = static_cast<double>(grid_.centers.size());
    if (place < 0 || place > count) return std::nullopt;
    return static_cast<std::size_t>(std::min(place, count - 1));
  }

 private:
  Histogram grid_;
};

struct ScatterRows {
  const RankedPairs& pairs;
  const Numbers &x, &y;

  Points points(std::span<const Row> rows, std::string label, std::size_t series) const {
    Points points{.label = std::move(label),
                  .color = seriesColor(series),
                  .marker = groupMarker(series),
                  .size = pairs.sampling().rows > 200 ? 0.5 : 0.8,
                  .bases = {Basis::single()}};
    for (const Row row : rows) {
      points.x.push_back(x[row]);
      points.y.push_back(y[row]);
    }
    return points;
  }

  HeatMap grid(std::span<const Row> rows, int bins) const {
    const Sampling& sampling = pairs.sampling();
    const ScatterBins across(x, rows, bins), up(y, rows, bins);
    const bool weighted = !sampling.weights.empty();
    HeatMap map{.label = weighted ? "Weighted pairs (%)" : "Pairs",
                .x = across.centers(),
                .y = up.centers()};
    map.values.resize(map.x.size() * map.y.size());
    std::vector<Code> cells(sampling.rows, kMissingCode);
    double total = 0;
    for (const Row row : rows) {
      total += sampling.weight(row);
      const std::optional i = across.of(x[row]), j = up.of(y[row]);
      if (!i || !j) continue;
      cells[row] = static_cast<Code>(*j * map.x.size() + *i);
      map.values[cells[row]] += sampling.weight(row);
    }
    for (double& value : map.values) value *= value == 0 ? kMissing : weighted ? 100 / total : 1;
    map.bases = partsOfTotal(basesOf(sampling, {std::move(cells), map.values.size()}));
    return map;
  }
};

}  // namespace

Figure rowsFigure(const MobilityResult& result, StatusScale scale) {
  const RankedPairs& pairs = *result.pairs;
  const MobilityProblem& problem = pairs.problem();
  const bool ranks = scale == StatusScale::Ranks;
  const ScatterRows scatter{pairs, ranks ? pairs.parent().ranks : pairs.parent().values,
                            ranks ? pairs.child().ranks : pairs.child().values};
  const std::span<const Row> rows = pairs.line(0, scale).rows();
  Panel panel{.x = {statusTitle(problem.parent, problem, scale)},
              .y = {statusTitle(problem.child, problem, scale)}};
  // Points with the same values would hide each other.
  const bool binned =
      rows.size() > kMostDrawnRows || (pairs.hasCoarseParents() && rows.size() > 25);
  if (binned) {
    panel.layers.emplace_back(scatter.grid(rows, ranks ? 25 : 50));
  } else if (result.groups.empty() || result.groups.size() > kMostNamedGroups) {
    panel.layers.emplace_back(scatter.points(rows, "Child and parent", 0));
  } else {
    for (std::size_t g = 0; g < result.groups.size(); ++g) {
      panel.layers.emplace_back(scatter.points(
          pairs.line(g + 1, scale).rows(), problem.group->title() + " = " + pairs.label(g + 1), g));
    }
  }
  if (const Association& fit = ranks ? result.all.ranks : result.all.levels;
      !isMissing(fit.slope)) {
    panel.layers.emplace_back(
        fittedLine(fit, "Line of all rows: slope " + formatNumber(fit.slope), Color::Ink));
  }
  return {.name = ranks ? "row_ranks" : "rows",
          .title = ranks ? "The rows’ ranks" : "The rows themselves",
          .caption = !binned ? "A point for each row."
                     : ranks ? "The rows, counted in bins."
                             : "The rows, counted in bins. Up to 0.1% lie beyond each edge.",
          .panels = {std::move(panel)}};
}

}  // namespace kinscope

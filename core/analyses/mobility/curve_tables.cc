#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/mobility/curve_report.h"

namespace kinscope {
namespace {

std::vector<const CurvePoint*> listedPoints(const FittedCurve& curve) {
  std::vector<const CurvePoint*> points;
  for (const CurvePoint& point : curve.points) {
    if (curve.listed.empty() ||
        std::binary_search(curve.listed.begin(), curve.listed.end(), point.at[0])) {
      points.push_back(&point);
    }
  }
  return points;
}

// The regressors, then any intercept.
Cell curveTerm(const FittedCurve& curve, std::size_t coefficient) {
  const std::vector<TermName>& regressors = curve.samples().regressors;
  return coefficient < regressors.size() ? termCell(regressors[coefficient])
                                         : Cell::keyed(kConstantKey, "Intercept");
}

// Every table starts with the curve's name, which people see only if there are several.
ReportTable curveTable(std::string name, std::string title, const std::vector<FittedCurve>& curves,
                       const std::vector<ReportColumn>& columns) {
  return {.name = std::move(name),
          .title = std::move(title),
          .columns = joined({{"curve", curves.size() > 1 ? "Curve" : ""}}, columns),
          .basis = Basis::wholeSample()};
}

std::vector<ReportColumn> placeColumns(const FittedCurve& curve) {
  std::vector<ReportColumn> columns = {{"at", curve.samples().by[0].title, Format::exact()}};
  if (!curve.isSurface()) return columns;
  columns.push_back({"second_at", curve.samples().by[1].title, Format::exact()});
  return columns;
}

std::vector<Cell> placeCells(const FittedCurve& curve, const CurvePoint& point) {
  return {point.at.begin(), point.at.begin() + (curve.isSurface() ? 2 : 1)};
}

ReportTable estimatesTable(const std::vector<FittedCurve>& curves, double level) {
  const FittedCurve& first = curves.front();
  const bool banded = !first.bands.empty();
  ReportTable table =
      curveTable("curve", "Estimates", curves,
                 joined(joined({{"term", "Term"}}, placeColumns(first)), intervalColumns(level)));
  table.columns.push_back({"slope", "Slope"});
  if (first.isSurface()) table.columns.push_back({"second_slope", "Second slope"});
  if (banded) table.columns = joined(table.columns, {{"uniform_low"}, {"uniform_high"}});
  for (std::size_t c = 0; c < first.points.front().coefficients.size(); ++c) {
    for (const FittedCurve& curve : curves) {
      for (const CurvePoint* point : listedPoints(curve)) {
        const LocalCoefficient& b = point->coefficients[c];
        const Reach& reach = curve.reaches[c][point - curve.points.data()];
        const Interval interval{b.estimate - reach.pointwise * b.se,
                                b.estimate + reach.pointwise * b.se};
        std::vector<Cell> row =
            joined(joined({curve.label, curveTerm(curve, c)}, placeCells(curve, *point)),
                   intervalCells({.value = b.estimate, .se = b.se, .interval = interval}));
        row.emplace_back(b.slope[0]);
        if (curve.isSurface()) row.emplace_back(b.slope[1]);
        if (banded) {
          const double margin = reach.uniform * b.se;
          row = joined(std::move(row), {b.estimate - margin, b.estimate + margin});
        }
        table.add(std::move(row), curve.bases[point - curve.points.data()]);
      }
    }
  }
  table.folded = table.rows.size() > 24;
  return table;
}

ReportTable strengthTable(const std::vector<FittedCurve>& curves) {
  const bool two = std::any_of(curves.begin(), curves.end(), [](const FittedCurve& curve) {
    return curve.samples().data.size() == 2;
  });
  const FittedCurve& first = curves.front();
  const std::string size =
      first.samples().data.front().sampling.clusters ? "Effective clusters" : "Effective rows";
  ReportTable table = curveTable(
      "strength", "Local first stage and effective sample", curves,
      joined(
          joined({{"term", first.samples().regressors.size() > 1 ? "Regressor" : ""}},
                 placeColumns(first)),
          {{"first_stage_f", first.samples().instrumented ? "First-stage F" : "", Format::fixed(1)},
           {"effective_n", two ? size + ", outcome" : size, Format::count()},
           {"effective_n_regressors", two ? size + ", regressors" : "", Format::count()},
           {"bandwidth", first.isAutomatic() ? "Bandwidth" : ""}}));
  for (const FittedCurve& curve : curves) {
    for (std::size_t c = 0; c < curve.samples().regressors.size(); ++c) {
      for (const CurvePoint* point : listedPoints(curve)) {
        table.add(joined(joined({curve.label, curveTerm(curve, c)}, placeCells(curve, *point)),
                         {point->support.firstStageF[c], point->support.clusters[0],
                          point->support.clusters[1], point->bandwidth[0]}),
                  curve.bases[point - curve.points.data()]);
      }
    }
  }
  table.folded = true;
  return table;
}

ReportTable overviewTable(const std::vector<FittedCurve>& curves) {
  const FittedCurve& first = curves.front();
  ReportTable table =
      curveTable("overview", "Overview", curves,
                 {{"term", first.samples().regressors.size() > 1 ? "Regressor" : ""},
                  {"n", "Rows", Format::count()},
                  {"bandwidth", first.isAutomatic() ? "Median bandwidth" : "Bandwidth"},
                  {"constant", first.samples().instrumented ? "Constant IV" : "Constant OLS"},
                  {"constant_se", "Std. error"},
                  {"lowest", "Curve’s lowest"},
                  {"highest", "Highest"}});
  if (!first.bands.empty()) {
    table.columns = joined(
        table.columns,
        {{"uniform_critical"}, {"flat_statistic"}, {"flat_p", "p, flat curve", Format::pValue()}});
  }
  for (const FittedCurve& curve : curves) {
    for (std::size_t c = 0; c < curve.samples().regressors.size(); ++c) {
      Cell lowest, highest;
      for (std::size_t j = 0; j < curve.points.size(); ++j) {
        const Cell here = Cell(curve.points[j].coefficients[c].estimate).restingOn(curve.bases[j]);
        if (lowest.empty() || here.number() < lowest.number()) lowest = here;
        if (highest.empty() || here.number() > highest.number()) highest = here;
      }
      const LocalCoefficient& constant = curve.constant.coefficients[c];
      std::vector<Cell> row = {curve.label,
                               curveTerm(curve, c),
                               curve.samples().data.front().rows(),
                               curve.typicalBandwidth()[0],
                               constant.estimate,
                               constant.se,
                               lowest,
                               highest};
      if (!curve.bands.empty()) {
        const UniformBand& band = curve.bands[c];
        row = joined(std::move(row), {band.critical, band.flatStatistic, band.flatP});
      }
      table.add(std::move(row));
    }
  }
  return table;
}

}  // namespace

void addCurveTables(Report& report, const std::vector<FittedCurve>& curves, double level) {
  report.tables.push_back(overviewTable(curves));
  report.tables.push_back(estimatesTable(curves, level));
  report.tables.push_back(strengthTable(curves));
  if (curves.front().validation == nullptr) return;
  ReportTable table = curveTable(
      "cross_validation", "Cross-validation", curves,
      {{"bandwidth", "Bandwidth"}, {"criterion", "Mean squared error", Format::exact()}});
  for (const FittedCurve& curve : curves) {
    for (std::size_t j = 0; j < curve.validation->bandwidths.size(); ++j) {
      table.add({curve.label, curve.validation->bandwidths[j], curve.validation->criterion[j]});
    }
  }
  table.notes = {"Empty where over a tenth of the rows have too thin a window."};
  table.folded = true;
  report.tables.push_back(std::move(table));
}

}  // namespace kinscope

#include <algorithm>
#include <cmath>

#include "core/analyses/mobility/curve_report.h"
#include "core/base/parallel.h"
#include "core/data/people.h"

namespace kinscope {
namespace {

// By visiting its rows. Of a variable that most of them share, only those who differ count.
Basis basisOfWindow(const CurveData& data, const ByPoint& at, const ByPoint& bandwidth,
                    double reach) {
  std::vector<Row> rows;
  for (Row row = 0; row < data.rows(); ++row) {
    bool inside = true;
    for (std::size_t d = 0; d < data.by.size(); ++d) {
      inside = inside && std::abs(data.by[d][row] - at[d]) <= reach * bandwidth[d];
    }
    if (inside) rows.push_back(row);
  }
  Basis basis = basisOf(data.sampling, rows);
  const auto add = [&](const Numbers& values) {
    if (!values.empty()) basis = weakest(basis, basisOfMean(data.sampling, values, rows));
  };
  add(data.outcome);
  std::ranges::for_each(data.regressors, add);
  return basis;
}

}  // namespace

Bases basesOfWindows(const FittedCurve& curve, Kernel kernel) {
  const std::vector<CurveData>& data = curve.samples().data;
  Bases bases(curve.points.size());
  parallelFor(bases.size(), [&](std::size_t j) {
    const CurvePoint& point = curve.points[j];
    const WindowSupport& support = point.support;
    // A kernel with no end gives every row some weight.
    const double rows = practicalReach(kernel) < kernelReach(kernel)
                            ? std::floor(std::min(support.people, support.fewestRows()))
                            : support.people;
    const auto perColumn = static_cast<double>(1 + data.front().by.size());
    bases[j] =
        Basis::of(rows).fitting(perColumn * static_cast<double>(point.coefficients.size()), rows);
    if (!curve.samples().sharesPeople) return;
    for (const CurveData& sample : data) {
      const ByPoint& bandwidth = &sample == &data.back() ? point.bandwidth : point.outcomeBandwidth;
      bases[j] =
          weakest(bases[j], basisOfWindow(sample, point.at, bandwidth, practicalReach(kernel)));
    }
  });
  return bases;
}

}  // namespace kinscope

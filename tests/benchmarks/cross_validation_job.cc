#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/mobility/bandwidth.h"
#include "core/stats/matrix.h"
#include "core/stats/random.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

// The background is continuous, which is the hard case, and in random order.
CurveData drawForValidation(std::size_t rows) {
  Random random(1);
  std::vector<double> by(rows), y(rows), x(rows), z(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    const double shock = random.normal();
    by[i] = random.normal();
    z[i] = random.normal();
    x[i] = z[i] + 0.2 * shock;
    y[i] = std::sin(2 * by[i]) * x[i] + shock;
  }
  return {{std::move(by)}, std::move(y), {std::move(x)}, {std::move(z)}};
}

// For each row, sums the moments of the other rows in its window and solves them.
class DirectLeaveOneOut {
 public:
  explicit DirectLeaveOneOut(const CurveData& data) {
    for (std::size_t i = 0; i < data.rows(); ++i) {
      rows_.push_back(
          {data.by[0][i], data.outcome[i], data.regressors[0][i], data.instruments[0][i]});
    }
    std::sort(rows_.begin(), rows_.end(), [](const Obs& a, const Obs& b) { return a.by < b.by; });
  }

  double criterion(double bandwidth) const {
    const std::size_t tail = rows_.size() / 100;
    std::vector<double> squares(rows_.size() - 2 * tail);
    parallelFor(squares.size(), [&](std::size_t i) {
      squares[i] = std::pow(errorOf(rows_[tail + i], std::sqrt(5.0) * bandwidth), 2);
    });
    return std::accumulate(squares.begin(), squares.end(), 0.0) / squares.size();
  }

 private:
  struct Obs {
    double by, y, x, z;
  };

  double errorOf(const Obs& own, double reach) const {
    Eigen::Matrix<double, 4, 5> sums = Eigen::Matrix<double, 4, 5>::Zero();
    auto row = std::partition_point(rows_.begin(), rows_.end(),
                                    [&](const Obs& other) { return other.by <= own.by - reach; });
    for (; row != rows_.end() && row->by < own.by + reach; ++row) {
      const double u = (row->by - own.by) / reach, k = &*row == &own ? 0 : 1 - u * u;
      sums.noalias() += Eigen::Vector4d(k, k * row->z, k * u, k * u * row->z) *
                        Eigen::Matrix<double, 1, 5>(1, row->x, u, u * row->x, row->y);
    }
    const Matrix b = leastSquares(sums.leftCols(4), sums.col(4));
    return own.y - b(0, 0) - b(1, 0) * own.x;
  }

  std::vector<Obs> rows_;
};

Comparison validateBandwidth(const Setting& setting) {
  const CurveData data = drawForValidation(20'000 * setting.scale);
  CrossValidation found;
  Comparison comparison{withCommas(data.rows()) + " rows, 24 bandwidths", measure(9, [&] {
                          Progress progress;
                          found = crossValidate(data, {}, progress);
                          return found.criterion;
                        })};
  if (!setting.runsSlowPeers()) return comparison;
  comparison.peer = measure(1, [&] {
    const DirectLeaveOneOut direct(data);
    Answers criteria;
    for (const double bandwidth : found.bandwidths) criteria.push_back(direct.criterion(bandwidth));
    return criteria;
  });
  return comparison;
}

const bool kValidationAdded = addJob({"cross-validation", "Cross-validated bandwidth",
                                      "Direct leave-one-out in C++", 100, 1e-3, validateBandwidth});

}  // namespace
}  // namespace kinscope::bench

#include "core/mobility/leave_one_out.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/mobility/local_fit.h"
#include "core/stats/semidefinite.h"

namespace kinscope {
namespace {

// A window's fit, from which one row at a time can be removed.
//
// With C = Q'k(W, y) and M = A^-1 (the identity for gmm), b solves the normal equations in C'MC.
// Removing a row with the weight k, the instruments q and r = (w, y) adds (r c) O (r c)' to C'MC,
// where c = C'Mq and the 2 x 2 matrix O depends on k and q'Mq alone. Woodbury's identity then gives
// the row's new residual.
class RemovableFit {
 public:
  RemovableFit(const Window& window, const CurveModel& model)
      : moments_(window, model.intercept),
        gmm_(model.method == CurveMethod::Gmm),
        factor_(gmm_ ? Matrix(Matrix::Identity(moments_.qq().rows(), moments_.qq().rows()))
                     : moments_.qq()),
        row_(window.localVariables()) {
    const Matrix s = moments_.qw();
    if (moments_.rows() <= s.cols() + 1 || !moments_.spansSlopes()) return;
    solution_ = solveLocally(factor_.whiten(s), factor_.whiten(moments_.qy()));
    if (!solution_) return;
    projected_ = factor_.solve(s);
    projectedResidual_ = factor_.solve(moments_.qy() - s * solution_->coefficients);
    own_.resize(s.cols());
    fitted_.resize(s.cols());
  }

  // Rows must come in ascending order.
  double errorWithout(Index row) {
    if (!solution_) return kMissing;
    enterPartOf(row);
    const double k = moments_.window().localRow(row, row_.data());
    const auto& links = moments_.links(part_);
    double residual = row_[moments_.outcome()], fittedResidual = 0, leverage = 0;
    for (Index j = 0; j < own_.size(); ++j) {
      own_[j] = row_[moments_.regressors()[j]];
      residual -= own_[j] * solution_->coefficients[j];
      fitted_[j] = 0;
    }
    for (Index i = 0; i < std::ssize(links); ++i) {
      const double q = row_[links[i].variable];
      for (Index j = 0; j < own_.size(); ++j) fitted_[j] += q * projected_(links[i].instrument, j);
      fittedResidual += q * projectedResidual_[links[i].instrument];
      for (Index j = 0; j < std::ssize(links); ++j) {
        leverage += q * metric_(i, j) * row_[links[j].variable];
      }
    }
    double ww = 0, wc = 0, cc = 0;
    for (Index j = 0; j < own_.size(); ++j) {
      for (Index i = 0; i < own_.size(); ++i) {
        ww += own_[i] * solution_->bread(i, j) * own_[j];
        wc += own_[i] * solution_->bread(i, j) * fitted_[j];
        cc += fitted_[i] * solution_->bread(i, j) * fitted_[j];
      }
    }
    // A row with a leverage of 1 takes an instrument with it, and has no first-stage residual.
    const double gain = 1 - k * leverage > 1e-8 ? k / (1 - k * leverage) : 0;
    const double o11 = gmm_ ? k * k * leverage : gain - k;
    const double o12 = gmm_ ? -k : -gain, o22 = gmm_ ? 0 : gain;
    const double m11 = 1 + ww * o11 + wc * o12, m12 = ww * o12 + wc * o22;
    const double m21 = wc * o11 + cc * o12, m22 = 1 + wc * o12 + cc * o22;
    const double determinant = m11 * m22 - m12 * m21;
    return determinant > 1e-8 ? (m22 * residual - m12 * fittedResidual) / determinant : kMissing;
  }

 private:
  void enterPartOf(Index row) {
    const auto& parts = moments_.window().parts();
    if (metric_.size() > 0 && row < parts[part_].rows.last) return;
    while (parts[part_].rows.last <= row) ++part_;
    const auto& links = moments_.links(part_);
    Matrix picked = Matrix::Zero(moments_.qq().rows(), std::ssize(links));
    for (Index j = 0; j < picked.cols(); ++j) picked(links[j].instrument, j) = 1;
    picked = factor_.whiten(std::move(picked));
    metric_ = picked.transpose().lazyProduct(picked);
  }

  LocalMoments moments_;
  bool gmm_;
  SemidefiniteFactor factor_;
  std::optional<LocalSolution> solution_;
  Matrix projected_;          // M S
  Vector projectedResidual_;  // M (T - S b)
  std::size_t part_ = 0;
  Matrix metric_;  // M among the instruments of that part
  Vector row_, own_, fitted_;
};

// The rows' groups by a key for each `by` variable.
template <typename Key>
Groups groupsByKey(const SortedSample& sample, const std::vector<Row>& rows, const Key& key) {
  Groups groups{std::vector<Code>(rows.size()), 1};
  for (Index d = 0; d < sample.by.cols(); ++d) {
    std::vector<double> keys;
    keys.reserve(rows.size());
    for (const Row row : rows) keys.push_back(key(sample.by(row, d), d));
    groups = crossed(groups, groupsOf(Column::numeric("", std::move(keys))));
  }
  return groups;
}

}  // namespace

LeaveOneOut::LeaveOneOut(const SortedSample& sample, const MomentTree* tree,
                         const CurveModel& model, std::vector<Row> rows)
    : sample_(sample), tree_(tree), model_(model), rows_(std::move(rows)) {
  distinct_ = groupsByKey(sample_, rows_, [](double z, Index) { return z; });
  if (distinct_->count > 500) distinct_.reset();
}

Groups LeaveOneOut::cells(const ByPoint& bandwidth) const {
  if (distinct_) return *distinct_;
  const double perBandwidth = sample_.by.cols() == 1 ? 16 : 3;
  return groupsByKey(sample_, rows_, [&](double z, Index d) {
    return std::floor((z - sample_.by(0, d)) / bandwidth[d] * perBandwidth);
  });
}

std::vector<double> LeaveOneOut::errors(const ByPoint& bandwidth, Progress& progress) const {
  const GroupedRows members(cells(bandwidth));
  std::vector<double> errors(rows_.size());
  parallelFor(members.count(), [&](std::size_t cell) {
    progress.check();
    Neighbourhood place{model_.kernel, sample_.by.cols(), {}, bandwidth, bandwidth};
    for (Index d = 0; d < place.dimensions; ++d) {
      double low = kInfinity, high = -kInfinity;
      for (const Row member : members[cell]) {
        low = std::min(low, sample_.by(rows_[member], d));
        high = std::max(high, sample_.by(rows_[member], d));
      }
      place.center[d] = low + (high - low) / 2;
    }
    const Window window(sample_, tree_, place);
    RemovableFit fit(window, model_);
    for (const Row member : members[cell]) errors[member] = fit.errorWithout(rows_[member]);
  });
  return errors;
}

}  // namespace kinscope

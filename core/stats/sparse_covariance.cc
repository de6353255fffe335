#include <numeric>

#include "core/stats/covariance.h"
#include "core/stats/unit_sums.h"

namespace kinscope {
namespace {

using Entry = ScoreEntries::Entry;

// Some units' part of a one-way covariance.
class SparseSquares {
 public:
  SparseSquares(Index width, const Sampling& sampling)
      : sampling_(&sampling),
        half_(Matrix::Zero(width, width)),
        ofStrata_(Matrix::Zero(stratumCount(sampling), width)) {}

  // No column may come twice.
  void add(std::size_t unit, std::span<const Entry> totals) {
    const double factor = unitFactor(*sampling_, unit);
    for (auto a = totals.begin(); a != totals.end(); ++a) {
      double* column = half_.col(a->column).data();
      const double scaled = factor * a->value;
      for (auto b = a; b != totals.end(); ++b) column[b->column] += scaled * b->value;
      if (sampling_->strata) ofStrata_(sampling_->strata->ofCluster[unit], a->column) += a->value;
    }
  }

  static Matrix covarianceOf(std::vector<SparseSquares> parts) {
    SparseSquares& all = parts.front();
    for (std::size_t part = 1; part < parts.size(); ++part) {
      all.half_ += parts[part].half_;
      all.ofStrata_ += parts[part].ofStrata_;
    }
    all.half_.diagonal() /= 2;
    scaleForCentring(all.ofStrata_, *all.sampling_);
    return all.half_ + all.half_.transpose() - all.ofStrata_.transpose() * all.ofStrata_;
  }

 private:
  const Sampling* sampling_;
  Matrix half_;  // each product of two columns is on one side of the diagonal or the other
  Matrix ofStrata_;
};

// The totals of some consecutive units, each unit's in the order of their columns.
class SparseTotals {
 public:
  // units[j][i] is the unit of columns[j].rows[i].
  SparseTotals(const std::vector<SparseScores>& columns, const std::vector<std::vector<Row>>& units,
               std::size_t first, std::size_t count)
      : starts_(count + 1) {
    for (const std::vector<Row>& own : units) {
      for (const Row unit : own) {
        if (unit - first < count) ++starts_[unit - first + 1];
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_.resize(starts_.back());
    ends_ = starts_;
    for (Code j = 0; j < std::ssize(columns); ++j) {
      for (std::size_t i = 0; i < units[j].size(); ++i) {
        const std::size_t place = units[j][i] - first;
        if (place >= count) continue;
        std::size_t& end = ends_[place];
        if (end == starts_[place] || entries_[end - 1].column != j) entries_[end++].column = j;
        entries_[end - 1].value += columns[j].values[i];
      }
    }
  }

  std::span<const Entry> operator[](std::size_t place) const {
    return {entries_.data() + starts_[place], entries_.data() + ends_[place]};
  }

 private:
  std::vector<std::size_t> starts_, ends_;
  std::vector<Entry> entries_;
};

Matrix sparseOneWay(const std::vector<SparseScores>& columns, const Sampling& sampling) {
  const Index width = std::ssize(columns);
  std::vector<std::vector<Row>> units(columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    units[j] = columns[j].rows;
    if (!sampling.clusters) return;
    const Code* codes = sampling.clusters->codes.data();
    for (Row& row : units[j]) row = codes[row];
  });
  const Chunks chunks(sampling.units(), 16384, 8);
  std::vector squares(chunks.count(), SparseSquares(width, sampling));
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    const std::size_t first = chunks.begin(chunk), count = chunks.end(chunk) - first;
    const SparseTotals totals(columns, units, first, count);
    for (std::size_t place = 0; place < count; ++place)
      squares[chunk].add(first + place, totals[place]);
  });
  return SparseSquares::covarianceOf(std::move(squares));
}

// The totals of the unit at hand.
class OpenTotals {
 public:
  explicit OpenTotals(Index width) : placeOf_(width, kMissingCode) {}

  void add(const Entry& entry) {
    Code& place = placeOf_[entry.column];
    if (place == kMissingCode) {
      place = static_cast<Code>(totals_.size());
      totals_.push_back({entry.column});
    }
    totals_[place].value += entry.value;
  }
  void closeInto(SparseSquares& squares, std::size_t unit) {
    squares.add(unit, totals_);
    for (const Entry& total : totals_) placeOf_[total.column] = kMissingCode;
    totals_.clear();
  }

 private:
  std::vector<Code> placeOf_;
  std::vector<Entry> totals_;
};

Matrix entriesOneWay(const ScoreEntries& scores, const Sampling& sampling, Progress& progress) {
  const UnitTotals units(sampling.rows, sampling.clusters, 8);
  std::vector squares(units.chunks(), SparseSquares(scores.width, sampling));
  std::vector open(units.chunks(), OpenTotals(scores.width));
  const auto add = [&](const UnitTotals::Block& block) {
    const std::vector<Entry> entries = scores.of(block.rows);
    OpenTotals totals = std::move(open[block.chunk]);  // so that no two threads share a cache line
    for (std::size_t i = 0, unit = block.firstUnit; i < block.rows.size(); ++i) {
      for (std::size_t k = 0; k < scores.perRow; ++k) totals.add(entries[i * scores.perRow + k]);
      if (block.ends[i] != 0) totals.closeInto(squares[block.chunk], unit++);
    }
    open[block.chunk] = std::move(totals);
  };
  progress.begin("Standard errors", sampling.rows);
  units.forEachBlock(add, progress);
  return SparseSquares::covarianceOf(std::move(squares));
}

Scores denseScores(const ScoreEntries& scores) {
  return {scores.width, [&scores](std::span<const Row> rows, Matrix& block) {
            const std::vector<Entry> entries = scores.of(rows);
            block.setZero();
            for (std::size_t k = 0; k < entries.size(); ++k) {
              block(static_cast<Index>(k / scores.perRow), entries[k].column) += entries[k].value;
            }
          }};
}

}  // namespace

Matrix covarianceOf(const ScoreEntries& scores, const Sampling& sampling, Progress& progress) {
  if (sampling.replicates) return covarianceOf(denseScores(scores), sampling, progress);
  Matrix result = Matrix::Zero(scores.width, scores.width);
  for (const OneWay& part : oneWayParts(sampling)) {
    result += part.weight * entriesOneWay(scores, part.sampling, progress);
  }
  return result;
}

Matrix covarianceOf(const std::vector<SparseScores>& columns, const Sampling& sampling) {
  if (!sampling.replicates) {
    Matrix result = Matrix::Zero(std::ssize(columns), std::ssize(columns));
    for (const OneWay& part : oneWayParts(sampling)) {
      result += part.weight * sparseOneWay(columns, part.sampling);
    }
    return result;
  }
  const std::vector<Numbers>& replicates = sampling.replicates->weights;
  Matrix shifts = Matrix::Zero(std::ssize(replicates), std::ssize(columns));
  parallelFor(columns.size(), [&](std::size_t j) {
    for (Index r = 0; r < shifts.rows(); ++r) {
      for (std::size_t i = 0; i < columns[j].rows.size(); ++i) {
        const Row row = columns[j].rows[i];
        shifts(r, j) += (replicates[r][row] / sampling.weights[row] - 1) * columns[j].values[i];
      }
    }
  });
  return sampling.replicates->scale * (shifts.transpose() * shifts);
}

}  // namespace kinscope

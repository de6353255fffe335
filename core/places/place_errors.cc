#include "core/places/place_errors.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/stats/covariance.h"

namespace kinscope {
namespace {

constexpr Index kCells = RankedFamilies::kCells;

// The sums of squares and of fourth powers of the units' totals.
struct Powers {
  double second = 0, fourth = 0;

  void add(double total) {
    second += total * total;
    fourth += total * total * total * total;
  }
  // Satterthwaite's, as wishartDegrees() has them for one score.
  double degrees(double units) const {
    const double noise = fourth / (second * second) - 1 / units;
    return noise > 0 ? 2 / noise : kInfinity;
  }
};

// The pieces of one measure's variance in one area.
struct VarianceParts {
  Vector throughRanks;
  Vector withCells = Vector::Zero(kCells);  // the covariance of the own influence with each cell
  double own = 0;
  double ownByRows = 0;  // as if they were independent
  SparseScores scores;   // the own influence, if the design needs it
  double factor = 1;
};

// Independent rows need only sums, which are taken in the one pass over each area. Any other design
// gets the influence values as sparse columns, some areas at a time.
class Lineariser {
 public:
  Lineariser(const RankedPlaces& places, Progress& progress)
      : places_(places),
        families_(places.families()),
        sampling_(places.sample().sampling()),
        independent_(!sampling_.clusters && !sampling_.replicates),
        designDegrees_(sampling_.degreesOfFreedom(2)),
        progress_(progress) {}

  LinearisedPlaces run(PlaceMeasure joint) {
    const std::size_t batch = independent_ ? 20 * kMostJointPlaces : 2 * kMostJointPlaces;
    LinearisedPlaces found{std::vector<LinearisedArea>(places_.areas())};
    progress_.begin("Estimating each place", places_.areas());
    if (independent_) {
      sumCells();
    } else {
      listCells();
    }
    for (std::size_t first = 0; first < places_.areas(); first += batch) {
      const auto areas =
          std::span(found.areas).subspan(first, std::min(batch, places_.areas() - first));
      parts_.assign(areas.size(), {});
      parallelFor(areas.size(), [&](std::size_t a) {
        areas[a] = describe(first + a, parts_[a]);
        progress_.advance();
      });
      if (!independent_) applyDesign();
      parallelFor(areas.size(), [&](std::size_t a) {
        for (const PlaceMeasure m : kPlaceMeasures) setVariance(areas[a].measures[m], parts_[a][m]);
      });
    }
    if (places_.areas() <= kMostJointPlaces + 1) found.correlations = correlationsOf(joint);
    return found;
  }

 private:
  void sumCells() {
    const Chunks chunks(families_.size(), 65536, 8);
    std::vector<Matrix> sums(chunks.count(), Matrix::Zero(kCells, kCells));
    parallelFor(chunks.count(), [&](std::size_t chunk) {
      for (std::size_t i = chunks.begin(chunk), end = chunks.end(chunk); i < end; ++i) {
        sums[chunk](families_.childCell(i), families_.parentCell(i)) +=
            families_.weight(i) * families_.weight(i);
      }
    });
    for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
    cells_ = sums[0] + sums[0].transpose();
    cells_.diagonal() = cells_.rowwise().sum().eval();
  }

  void listCells() {
    const std::span<const Row> rows = places_.rows(0);
    columns_.resize(kCells);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const Index cell : {families_.parentCell(i), families_.childCell(i)}) {
        columns_[cell].rows.push_back(rows[i]);
        columns_[cell].values.push_back(families_.weight(i));
      }
    }
  }

  LinearisedArea describe(std::size_t area, PerMeasure<VarianceParts>& parts) const {
    const PlaceLine line = places_.line(area);
    const std::span<const Row> rows = places_.rows(area);
    const std::optional<Groups> clusters =
        sampling_.clusters ? sampling_.select(rows).clusters : std::nullopt;
    struct Totals {
      PerMeasure<double> influence;
      double leverage = 0;
    };
    std::vector<Totals> ofClusters(clusters ? clusters->count : 0);
    PerMeasure<Powers> byRows, byClusters;
    double leverage = 0, leverageSquares = 0;
    for (std::size_t i = line.first(); i < line.last(); ++i) {
      const PerMeasure<double> own = line.ownInfluence(i);
      const Index parentCell = families_.parentCell(i), childCell = families_.childCell(i);
      Totals* totals = clusters ? &ofClusters[clusters->codes[i - line.first()]] : nullptr;
      for (const PlaceMeasure m : kPlaceMeasures) {
        byRows[m].add(own[m]);
        parts[m].withCells[parentCell] += own[m] * families_.weight(i);
        parts[m].withCells[childCell] += own[m] * families_.weight(i);
        if (!independent_) parts[m].scores.values.push_back(own[m]);
        if (totals != nullptr) totals->influence[m] += own[m];
      }
      leverage += line.leverage(i);
      if (totals != nullptr) {
        totals->leverage += line.leverage(i);
      } else {
        leverageSquares += line.leverage(i) * line.leverage(i);
      }
    }
    for (const Totals& totals : ofClusters) {
      for (const PlaceMeasure m : kPlaceMeasures) byClusters[m].add(totals.influence[m]);
      leverageSquares += totals.leverage * totals.leverage;
    }

    const auto n = static_cast<double>(rows.size());
    const double units = clusters ? static_cast<double>(clusters->count) : n;
    const double most = std::min(designDegrees_, units - (clusters ? 1 : 2));
    const double effective = leverage * leverage / leverageSquares;
    // The fitted height and slope each take up the residuals of one of the units behind them.
    const double factor = units / (units - 1) * effective / std::max(effective - 1, 0.25);
    PerMeasure<Vector> throughRanks = line.influenceThroughRanks();
    LinearisedArea found{{}, line.lowRows(), line.risenRows()};
    for (const PlaceMeasure m : kPlaceMeasures) {
      parts[m].throughRanks = std::move(throughRanks[m]);
      parts[m].own = parts[m].ownByRows = byRows[m].second;
      if (!independent_) parts[m].scores.rows.assign(rows.begin(), rows.end());
      LinearisedMeasure& measure = found.measures[m];
      measure.value = line.values()[m];
      measure.unitVariance = line.unitVariances()[m];
      if (isMissing(measure.value) || most < 1 || n < 3) continue;
      if (m == PlaceMeasure::BottomToTop) {
        measure.degrees = most;
      } else if (!line.fitsExactly()) {
        measure.degrees =
            std::min({most, effective, (clusters ? byClusters : byRows)[m].degrees(units)});
        if (!sampling_.isSurvey()) parts[m].factor = factor;
      }
    }
    return found;
  }

  void applyDesign() {
    columns_.resize(kCells);
    for (PerMeasure<VarianceParts>& area : parts_) {
      for (VarianceParts& part : area.all) columns_.push_back(std::move(part.scores));
    }
    design_ = covarianceOf(columns_, sampling_);
    cells_ = design_.topLeftCorner(kCells, kCells);
    Index column = kCells;
    for (PerMeasure<VarianceParts>& area : parts_) {
      for (VarianceParts& part : area.all) {
        part.withCells = design_.col(column).head(kCells);
        part.own = design_(column, column);
        ++column;
      }
    }
  }

  void setVariance(LinearisedMeasure& measure, const VarianceParts& parts) const {
    // Replicates that move all of a place's rows alike show that it lies in one cluster.
    if (isMissing(measure.degrees) || parts.own < 1e-9 * parts.ownByRows) return;
    const Vector& c = parts.throughRanks;
    measure.variance =
        parts.factor * std::max(parts.own + c.dot(2 * parts.withCells + cells_ * c), 0.0);
  }

  // The places must be few enough for one batch to hold all areas.
  Matrix correlationsOf(PlaceMeasure measure) const {
    const Index count = std::ssize(parts_);
    Matrix through(kCells, count), withCells(kCells, count), own = Matrix::Zero(count, count);
    std::vector<Index> columns;
    for (Index a = 0; a < count; ++a) {
      const VarianceParts& part = parts_[a][measure];
      through.col(a) = part.throughRanks;
      withCells.col(a) = part.withCells;
      own(a, a) = part.own;
      columns.push_back(kCells + a * std::ssize(kPlaceMeasures) + static_cast<Index>(measure));
    }
    if (!independent_) own = design_(columns, columns);
    const Matrix cross = through.transpose() * (withCells + cells_ * through / 2);
    const Matrix covariance = own + cross + cross.transpose();
    // Area 0 shares its rows with the places, which the sums of independent rows do not cover.
    const Vector scales = covariance.diagonal().cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
    return (scales.asDiagonal() * covariance * scales.asDiagonal())
        .bottomRightCorner(count - 1, count - 1);
  }

  const RankedPlaces& places_;
  const RankedFamilies& families_;
  const Sampling& sampling_;
  bool independent_;
  double designDegrees_;
  Progress& progress_;
  std::vector<PerMeasure<VarianceParts>> parts_;  // of a batch of areas
  std::vector<SparseScores> columns_;             // the cells, then the batch's own influence
  Matrix design_;                                 // the covariance of those
  Matrix cells_;
};

}  // namespace

LinearisedPlaces linearise(const RankedPlaces& places, PlaceMeasure joint, Progress& progress) {
  return Lineariser(places, progress).run(joint);
}

}  // namespace kinscope

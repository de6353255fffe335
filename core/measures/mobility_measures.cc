#include "core/measures/mobility_measures.h"

#include <fmt/core.h>

#include <map>

#include "core/data/people.h"
#include "core/measures/measure_errors.h"
#include "core/measures/share_interval.h"
#include "core/mobility/unit_counts.h"
#include "core/stats/resampling.h"

namespace kinscope {
namespace {

// Works through the groups, of which the first is all rows.
class Measurement {
 public:
  Measurement(const MobilityProblem& problem, Progress& progress)
      : problem_(problem),
        sampling_(problem.sample.sampling()),
        progress_(progress),
        pairs_(std::make_shared<const RankedPairs>(problem, progress)),
        width_(kFirstCell + Index{problem.quantiles} * problem.quantiles),
        groups_(pairs_->groups()),
        trials_(pairs_->groups()) {}

  MobilityResult run() && {
    Interval overTies;
    {
      const Progress::Repeats repeats(progress_, "Measures and their errors", groups_.size() + 1);
      parallelFor(groups_.size() + 1, [&](std::size_t g) {
        if (g < groups_.size()) {
          describe(g);
        } else {
          overTies = pairs_->rankSlopesOverTies();
        }
        repeats.advance();
      });
    }
    tieToTotals();
    if (sampling_.isResampled() && canRefit(sampling_)) drawAgain();
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      for (const auto& [place, trials] : trials_[g]) {
        useShareInterval(groups_[g].quantities[place], trials, problem_.level);
      }
    }
    const double slope = groups_[0].ranks.slope;
    MobilityResult result{
        .estimates = estimates(),
        .pairs = pairs_,
        .equalSlopes = equalSlopes(MobilityMeasure::Slope),
        .equalRankSlopes = equalSlopes(MobilityMeasure::RankSlope),
        .rankSlopesOverTies = {std::min(slope, overTies.low), std::max(slope, overTies.high)},
        .cohortBias = pairs_->cohortBias(slope)};
    result.all = std::move(groups_[0]);
    groups_.erase(groups_.begin());
    result.groups = std::move(groups_);
    return result;
  }

 private:
  void describe(std::size_t g) {
    const GroupMeasures measures(*pairs_, g);
    GroupMobility& group = groups_[g] = describeGroup(*pairs_, measures, progress_);
    group.label = pairs_->label(g);
    PeopleCounter counter(sampling_);
    const auto behind = [&](std::span<const Row> rows) {
      for (const Row row : rows) counter.add(row);
      return counter.take();
    };
    const std::span<const Row> rows = pairs_->rows(g);
    group.basis = behind(rows);
    for (Index place = 0; place < kFirstCell; ++place) {
      Quantity& quantity = group.quantities[place];
      quantity.name = nameOf(static_cast<MobilityMeasure>(place), problem_);
      const std::span<const Row> used = measures.rowsOf(place);
      quantity.name.basis =
          (used.size() == rows.size() ? group.basis : behind(used)).fitting(2, quantity.people);
    }
    const Index above = placeOf(MobilityMeasure::AboveParents);
    for (const bool side : {false, true}) {
      for (const Row row : rows) {
        if (measures.isAboveParent(row) == side) counter.add(row);
      }
      Basis& basis = group.quantities[above].name.basis;
      basis = weakest(basis, counter.take());
    }
    const std::vector<double> parents = measures.transitions().effectiveParents();
    trials_[g] = {{above, unitsSharing(rows, {}, sampling_)},
                  {placeOf(MobilityMeasure::BottomToTop), parents[0]}};
    Index cell = 0;
    for (const std::vector<Row>& held : measures.transitions().rowsOfCells()) {
      const Index from = cell / problem_.quantiles, to = cell % problem_.quantiles;
      Quantity& quantity = group.quantities[kFirstCell + cell];
      quantity.name = {fmt::format("transition-{}-{}", from + 1, to + 1),
                       fmt::format("Share from group {} to {}", from + 1, to + 1), behind(held)};
      quantity.people = static_cast<double>(held.size());
      trials_[g].emplace_back(kFirstCell + cell++, parents[from]);
    }
  }

  // The whole's matrix has known margins, and the groups' rows add up to the whole's.
  void tieToTotals() {
    const Index count = problem_.quantiles;
    const auto tie = [&](std::span<GroupMobility> groups, Index first, Index cells) {
      std::vector<Basis*> tied;
      std::vector<Basis> parts;
      for (GroupMobility& group : groups) {
        for (Index j = 0; j < cells; ++j) {
          parts.push_back(*tied.emplace_back(&group.quantities[kFirstCell + first + j].name.basis));
        }
      }
      parts = partsOfGrid(std::move(parts), count);
      for (std::size_t j = 0; j < parts.size(); ++j) *tied[j] = parts[j];
    };
    tie(std::span(groups_).first(1), 0, count * count);
    std::vector<Basis> parts;
    for (std::size_t g = 1; g < groups_.size(); ++g) parts.push_back(groups_[g].basis);
    parts = partsOfTotal(std::move(parts));
    for (std::size_t g = 1; g < groups_.size(); ++g) groups_[g].basis = parts[g - 1];
    for (Index from = 0; from < count && !parts.empty(); ++from) {
      tie(std::span(groups_).subspan(1), from * count, count);
    }
    for (GroupMobility& group : groups_) {
      group.quantities[placeOf(MobilityMeasure::BottomToTop)].name.basis =
          group.cell(0, problem_.quantiles - 1).name.basis;
    }
  }

  // A replicate moves a quantile by whole rows or not at all, which makes a jackknife of the matrix
  // far too noisy. So replicates move the matrix through its influence values.
  bool isDrawn(Index place) const {
    return sampling_.bootstrap || place < GroupMeasures::kFirstOfMatrix;
  }

  // Replaces the errors by the spread over the draws. A draw may lack some groups.
  void drawAgain() {
    std::map<std::string, Index> starts;
    for (std::size_t g = 1; g < groups_.size(); ++g) starts[groups_[g].label] = column(g, 0);
    const Index columns = column(groups_.size(), 0);
    const auto values = [&](const std::vector<double>& multipliers) {
      MobilityProblem moved = problem_;
      moved.sample = problem_.sample.reweighted(multipliers);
      const RankedPairs pairs(std::move(moved), progress_);
      Vector all = Vector::Constant(columns, kMissing);
      for (std::size_t g = 0; g < pairs.groups(); ++g) {
        all.segment(g == 0 ? 0 : starts.at(pairs.label(g)), width_) =
            GroupMeasures(pairs, g).values();
      }
      return all;
    };
    drawn_ = drawValues(resampler_.emplace(sampling_), columns, values, progress_);
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      Estimates own{.quantities = groups_[g].quantities, .level = problem_.level};
      takeErrorsFromDraws(own, drawn_.middleCols(column(g, 0), width_), *resampler_);
      for (Index place = 0; place < width_; ++place) {
        Estimate& estimate = groups_[g].quantities[place].estimate;
        if (isDrawn(place) && !isMissing(estimate.value)) estimate = own.quantities[place].estimate;
      }
    }
  }

  Index column(std::size_t group, Index place) const {
    return static_cast<Index>(group) * width_ + place;
  }

  // Unless they were drawn, the covariances are left to follow from the influence.
  Estimates estimates() const {
    Estimates all{.level = problem_.level};
    std::vector<Index> columns;
    const auto add = [&](std::size_t g, Index place, bool focal) {
      columns.push_back(column(g, place));
      Quantity& quantity = all.quantities.emplace_back(groups_[g].quantities[place]);
      quantity.focal = focal;
      if (g == 0) return;
      quantity.name.key += "@" + groups_[g].label;
      quantity.name.title += ", " + groups_[g].label;
    };
    const bool withGroups = groups_.size() - 1 <= MobilityResult::kMostGroupsInEstimates;
    for (std::size_t g = 0; g < (withGroups ? groups_.size() : 1); ++g) {
      for (const MobilityMeasure measure : measuresOf(problem_)) add(g, placeOf(measure), g == 0);
      if (!pairs_->hasCoarseParents()) continue;
      add(g, placeOf(MobilityMeasure::LowerBound), false);
      add(g, placeOf(MobilityMeasure::UpperBound), false);
    }
    for (Index place = kFirstCell; place < width_; ++place) add(0, place, false);
    all.covariance = Matrix::Constant(all.size(), all.size(), kMissing);
    if (resampler_) {
      const std::vector<Quantity> withOwnIntervals = all.quantities;
      takeErrorsFromDraws(all, drawn_(Eigen::all, columns), *resampler_);
      all.quantities = withOwnIntervals;
    }
    const auto fill = [&](Index j, double value) {
      all.covariance.row(j).setConstant(value);
      all.covariance.col(j).setConstant(value);
    };
    for (Index j = 0; j < all.size(); ++j) {
      if (!isDrawn(columns[j] % width_)) fill(j, kMissing);
    }
    for (Index j = 0; j < all.size(); ++j) {
      const double se = all.quantities[j].estimate.se;
      if (se == 0) fill(j, 0);
      all.covariance(j, j) = se * se;
    }
    all.influence = {
        {problem_.sample, [pairs = pairs_, columns, width = width_](Index j) {
           return GroupMeasures(*pairs, columns[j] / width).influenceOn(columns[j] % width);
         }}};
    return all;
  }

  TestResult equalSlopes(MobilityMeasure slope) const {
    std::vector<std::size_t> compared;
    std::vector<Index> columns;
    std::vector<double> values;
    for (std::size_t g = 1; g < groups_.size(); ++g) {
      if (isMissing(groups_[g][slope].estimate.value)) continue;
      compared.push_back(g);
      columns.push_back(column(g, placeOf(slope)));
      values.push_back(groups_[g][slope].estimate.value);
    }
    std::optional<Matrix> covariance;
    if (resampler_ && compared.size() <= MobilityResult::kMostGroupsInWaldTest) {
      covariance = resampler_->covariance(drawn_(Eigen::all, columns),
                                          Eigen::Map<Vector>(values.data(), std::ssize(values)));
    }
    return testEqualSlopes(*pairs_, compared, scaleOf(slope), covariance, progress_);
  }

  const MobilityProblem& problem_;
  const Sampling& sampling_;
  Progress& progress_;
  std::shared_ptr<const RankedPairs> pairs_;
  Index width_;  // the quantities of one group
  std::vector<GroupMobility> groups_;
  // Of each group: the place of each share, and the equal units that it is a share of.
  std::vector<std::vector<std::pair<Index, double>>> trials_;
  std::optional<Resampler> resampler_;
  Matrix drawn_;
};

}  // namespace

std::vector<MobilityMeasure> measuresOf(const MobilityProblem& problem) {
  using enum MobilityMeasure;
  std::vector<MobilityMeasure> measures(kUsualMeasures.begin(), kUsualMeasures.end());
  if (problem.logarithms) measures.push_back(ExpectedElasticity);
  measures.insert(measures.end(), {AboveParents, BottomToTop, Prais, Bartholomew});
  return measures;
}

TermName nameOf(MobilityMeasure measure, const MobilityProblem& problem) {
  const std::array<TermName, kFirstCell> names = {
      {{"elasticity", problem.logarithms ? "Elasticity" : "Slope"},
       {"correlation", "Correlation"},
       {"rank-slope", "Rank-rank slope"},
       {"upward-rank", "Child’s rank, parent at 25"},
       {"expected-elasticity", "Elasticity of expected income"},
       {"above-parents", "Share above their parents"},
       {"bottom-half-lower", "Rank from the bottom half, lower bound"},
       {"bottom-half-upper", "Rank from the bottom half, upper bound"},
       {"bottom-to-top", "Share from bottom to top"},
       {"prais", "Prais’s index"},
       {"bartholomew", "Bartholomew’s index"}}};
  return names[placeOf(measure)];
}

std::vector<const GroupMobility*> MobilityResult::wholeAndGroups() const {
  std::vector<const GroupMobility*> each = {&all};
  for (const GroupMobility& group : groups) each.push_back(&group);
  return each;
}

MobilityResult measureMobility(const MobilityProblem& problem, Progress& progress) {
  requireTwoClusters(problem.sample.sampling());
  return Measurement(problem, progress).run();
}

}  // namespace kinscope

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"
#include "core/mobility/mobility_line.h"
#include "core/mobility/unit_counts.h"
#include "core/mobility/value_order.h"
#include "core/places/place_mobility.h"
#include "core/stats/covariance.h"
#include "core/stats/random.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class PlaceEstimatesTest : public QObject {
  Q_OBJECT

  Progress progress_;

  // Place 0 holds a third of the rows, and the places differ in level. Clusters span them.
  static Table families(std::size_t rows, int places, bool tied) {
    Random random(rows);
    std::vector<double> place, x, y;
    for (std::size_t row = 0; row < rows; ++row) {
      place.push_back(random.chance(0.3) ? 0 : static_cast<double>(random.below(places)));
      const double level = 0.5 * std::sin(2 * place.back());
      const double parent = level + random.normal(), child = 0.5 * parent + level + random.normal();
      x.push_back(tied ? std::clamp(std::round(0.8 * parent), -1.0, 1.0) : parent);
      y.push_back(tied ? std::clamp(std::round(0.8 * child), -1.0, 1.0) : child);
    }
    Table table(
        {Column::numeric("place", place), Column::numeric("x", x), Column::numeric("y", y)});
    table = withColumn(withColumn(table, "w", "1 + mod(_n, 7) / 3"), "unit", "mod(_n, 120)");
    return withColumn(table, "stratum", "mod(unit, 10)");
  }
  PlacesMobility measured(const Table& table) {
    return measurePlaces(
        {Sample(table, {}), table.column("place"), table.column("y"), table.column("x")},
        progress_);
  }

 private slots:
  void theOrderIsThatOfAStableSort() {
    Random random(1);
    const std::vector<std::function<double()>> draws = {
        [&] { return random.normal(); }, [&] { return std::round(random.normal()); },
        [&] { return random.chance(0.01) ? -kInfinity : 1 + 1e-13 * random.normal(); },
        [&] { return std::exp(100 * random.normal()); }, [] { return 3.0; }};
    for (const std::size_t size : {0, 1, 17, 3000, 140000}) {
      for (const auto& draw : draws) {
        std::vector<double> values(size);
        std::ranges::generate(values, draw);
        std::vector<Row> expected(size);
        std::iota(expected.begin(), expected.end(), 0);
        std::ranges::stable_sort(expected, {}, [&](Row row) { return values[row]; });
        QVERIFY(std::ranges::equal(orderOf(values), expected, {}, &OrderedRow::row));
      }
    }
  }

  // The reference has an exact influence value for every row on every place.
  void errorsMatchTheExactInfluenceUnderEveryDesign() {
    const std::vector<SurveyDesign> designs = {
        {}, {.weights = "w"}, {.weights = "w", .strata = "stratum", .clusters = "unit"}};
    for (const auto& [places, tied] : {std::pair(4, false), {4, true}, {230, false}}) {
      for (const SurveyDesign& design : designs) {
        Table table = families(places > 4 ? 40000 : 1500, places, tied);
        if (!design.empty()) table = withDesign(table, design);
        const PlacesMobility found = measured(table);
        const Sampling& sampling = found.ranked->sample().sampling();
        const Ranking byX(table.column("x").numbers(), sampling.weights);
        const Ranking byY(table.column("y").numbers(), sampling.weights);
        const std::vector<double> x = byX.ranks(0.5), y = byY.ranks(0.5);
        int compared = 0;
        for (const int area : {0, 1, 2, places}) {
          const MobilityLine line({x, &byX}, {y, &byY}, sampling.weights, found.ranked->rows(area));
          const auto n = static_cast<double>(line.rows().size());
          const double effective = unitsSharing(line.rows(), line.leverages(), sampling);
          const double factor = n / (n - 1) * effective / (effective - 1);
          const auto exactError = [&](const RowInfluence& influence) {
            Matrix scores(influence.size(), 1);
            for (Index i = 0; i < scores.rows(); ++i) scores(i) = influence[i] * sampling.weight(i);
            return std::sqrt(covarianceOf(scoresOf(scores), sampling, progress_)(0, 0) *
                             (sampling.isSurvey() ? 1 : factor));
          };
          const Estimate& slope = found.areas[area].measures[PlaceMeasure::RankSlope].estimate;
          const Estimate& upward = found.areas[area].measures[PlaceMeasure::UpwardRank].estimate;
          CHECK_NEAR(slope.value, line.slope(), 1e-11);
          CHECK_NEAR(upward.value, line.heightAt(25), 1e-9);
          const auto borrows = [](const PlaceEstimate& one) { return one.degrees < 50; };
          if (std::ranges::any_of(found.areas[area].measures.all, borrows)) continue;
          ++compared;
          CHECK_NEAR(slope.se / exactError(line.slopeInfluence()), 1, tied ? 1e-9 : 0.004);
          CHECK_NEAR(upward.se / exactError(line.heightInfluence(25)), 1, tied ? 1e-9 : 0.004);
        }
        QVERIFY(compared >= 2);
      }
    }
  }

  // With ties every measure is smooth in the weights.
  void influenceIsTheDerivativeInARowsWeight() {
    const Table table = withDesign(families(400, 3, true), {.weights = "w"});
    const PlacesMobility found = measured(table);
    const RankedPlaces& ranked = *found.ranked;
    std::vector<double> multipliers(table.rows(), 1);
    const Vector base = ranked.valuesInDraw(multipliers);
    for (Row row = 0; row < 40; ++row) {
      multipliers[row] += 1e-5;
      const Vector derivatives = (ranked.valuesInDraw(multipliers) - base) / 1e-5;
      multipliers[row] = 1;
      for (Index j = 0; j < derivatives.size(); ++j) {
        const Vector influence = ranked.influence(j / 3, kPlaceMeasures[j % 3]);
        CHECK_NEAR(influence[row], derivatives[j], 1e-4 * influence.norm());
      }
    }
  }

  void theSharesErrorAgreesWithABootstrap() {
    Table table = families(6000, 2, false);
    const PlacesMobility linearised = measured(table);
    table.bootstrap = Bootstrap{600};
    const PlacesMobility drawn = measured(table);
    for (std::size_t area = 0; area < 3; ++area) {
      CHECK_NEAR(drawn.areas[area].measures[PlaceMeasure::BottomToTop].estimate.se /
                     linearised.areas[area].measures[PlaceMeasure::BottomToTop].estimate.se,
                 1, 0.1);
    }
  }

  void correlationsAreThoseOfTheInfluenceValues() {
    for (const Table& table :
         {families(900, 3, false), withDesign(families(900, 3, false), {.clusters = "unit"})}) {
      const PlacesMobility found = measured(table);
      Matrix influence(table.rows(), 2);
      influence << found.ranked->influence(1, PlaceMeasure::RankSlope),
          found.ranked->influence(3, PlaceMeasure::RankSlope);
      const Matrix v = covarianceOf(scoresOf(influence), Sample(table, {}).sampling(), progress_);
      CHECK_NEAR(found.correlations(0, 2), v(0, 1) / std::sqrt(v(0, 0) * v(1, 1)), 1e-9);
    }
  }

  void threadsChangeNothing() {
    const Table table = families(140000, 50, false);
    PlacesMobility alone;
    withThreads(1, [&] { alone = measured(table); });
    QVERIFY(measured(table).correlations == alone.correlations);
  }
};

KINSCOPE_SUITE(PlaceEstimatesTest)

}  // namespace kinscope

#include "place_estimates_test.moc"

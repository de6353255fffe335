#include "core/places/place_comparison.h"

#include <cmath>

#include "core/stats/distributions.h"
#include "core/stats/random.h"
#include "tests/support/suite.h"

namespace kinscope {

class PlaceComparisonTest : public QObject {
  Q_OBJECT

  Progress progress_;

  // Given a place's own draw the others are independent, so the chance is an integral.
  static double exactCritical(const std::vector<double>& errors, std::size_t j) {
    const auto covers = [&](double c) {
      double total = 0;
      for (int step = -50; step < 50; ++step) {
        const double z = 0.1 * (step + 0.5);
        double chance = normalCdf(z + 0.05) - normalCdf(z - 0.05);
        for (std::size_t k = 0; k < errors.size(); ++k) {
          const double reach = c * std::hypot(errors[j], errors[k]), own = z * errors[j];
          if (k == j) continue;
          chance *= normalCdf((own + reach) / errors[k]) - normalCdf((own - reach) / errors[k]);
        }
        total += chance;
      }
      return total;
    };
    double c = 3;
    for (int halving = 0; halving < 9; ++halving)
      c += std::ldexp(covers(c) < 0.95 ? 1 : -1, -halving);
    return c;
  }

 private slots:
  // By rma(), blup() and confint(type = "PL") of R's metafor 3.8, and weighted least squares in
  // NumPy.
  void shrinkageMatchesMetafor() {
    const std::vector values = {0.31, 0.18, 0.42, 0.27, 0.05, 0.36, 0.24, 0.51};
    const std::vector errors = {0.02, 0.05, 0.04, 0.01, 0.12, 0.03, 0.08, 0.15};
    std::vector<PlaceEstimate> places;
    for (std::size_t p = 0; p < values.size(); ++p) {
      places.push_back({.estimate = estimateWith(values[p], errors[p], 0.95), .noise = errors[p]});
    }
    const PlaceComparison found = comparePlaces(places, {}, 0.95, progress_);
    const Shrinkage fit = found.shrinkage.value_or(Shrinkage());
    CHECK_NEAR(fit.mean.value, 0.29651159926284, 1e-10);
    CHECK_NEAR(fit.mean.se, 0.03480558228199, 1e-10);
    CHECK_NEAR(fit.signalSd.value, 0.08065526062421, 1e-10);
    CHECK_NEAR(2 * fit.signalSd.value * fit.signalSd.se, 0.00492363590208, 1e-10);
    CHECK_NEAR(fit.signalSd.interval.low, 0.0296980906016, 1e-9);
    CHECK_NEAR(fit.signalSd.interval.high, 0.1995570730191, 1e-9);
    CHECK_NEAR(found.standings[4].value().shrunk, 0.219802487522, 1e-10);
    const std::vector<double> trait = {30, 25, 41, 33, 22, 38, 35, 47};
    const TraitLine line = traitLineOf(places, trait, found, 0.95, progress_).value();
    CHECK_NEAR(line.intercept, -0.2087809949246, 1e-10);
    CHECK_NEAR(line.slope.se, 0.0027499831237, 1e-10);
  }

  // With equal errors, the signal is the variance of the estimates less the noise, or zero.
  void shrinkageHasItsClosedFormAtAnyScale() {
    for (const double unit : {1e-30, 1.0, 1e30}) {
      const std::vector values = {unit, 2 * unit, 3 * unit};
      const Shrinkage some = shrinkageOf(values, std::vector(3, 0.6 * unit), 0.95);
      CHECK_NEAR(some.signalSd.value / unit, 0.8, 1e-10);
      CHECK_NEAR(some.noiseShare, 0.36, 1e-10);
      const Shrinkage none = shrinkageOf(values, std::vector(3, 1.1 * unit), 0.95);
      QCOMPARE(none.signalSd.value, 0.0);
      CHECK_NEAR(none.shrunk(unit, 1.1 * unit) / unit, 2, 1e-12);
    }
  }

  void twoPlacesAreRankedByTheUsualTest() {
    const auto apart = [&](double gap, const Matrix& correlations) {
      const std::vector<RankSet> sets =
          rankSetsOf(std::vector{gap, 0.0}, std::vector{3.0, 4.0}, correlations, 0.95, progress_);
      return sets[0].high == 1;
    };
    QVERIFY(apart(5 * 2.0, {}) && !apart(5 * 1.92, {}));
    const Matrix opposed{{1, -1}, {-1, 1}};
    QVERIFY(apart(7 * 2.0, opposed) && !apart(7 * 1.92, opposed));
  }

  void rankSetsFollowTheExactCriticalValues() {
    Random random(3);
    std::vector<double> values, errors;
    for (int p = 0; p < 150; ++p) {
      values.push_back(3 * random.normal());
      errors.push_back(std::exp(0.6 * random.normal()));
    }
    const std::vector<RankSet> sets = rankSetsOf(values, errors, {}, 0.95, progress_);
    for (std::size_t j = 0; j < values.size(); j += 30) {
      const auto beyond = [&](double side, double critical) {
        std::size_t count = 0;
        for (std::size_t k = 0; k < values.size(); ++k) {
          count += side * (values[k] - values[j]) > critical * std::hypot(errors[j], errors[k]);
        }
        return count;
      };
      const double c = exactCritical(errors, j);
      const std::size_t above = sets[j].low - 1, below = values.size() - sets[j].high;
      QVERIFY(beyond(1, c + 0.04) <= above && above <= beyond(1, c - 0.04));
      QVERIFY(beyond(-1, c + 0.04) <= below && below <= beyond(-1, c - 0.04));
      QCOMPARE(sets[j].rank, 1 + beyond(1, 0));
    }
  }
};

KINSCOPE_SUITE(PlaceComparisonTest)

}  // namespace kinscope

#include "place_comparison_test.moc"

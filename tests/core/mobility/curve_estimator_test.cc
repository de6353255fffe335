#include <cmath>

#include "core/base/parallel.h"
#include "core/mobility/bandwidth.h"
#include "core/mobility/indexed_sample.h"
#include "core/mobility/local_moments.h"
#include "core/stats/random.h"
#include "core/stats/summary.h"
#include "tests/core/mobility/direct_curve.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class CurveEstimatorTest : public QObject {
  Q_OBJECT

  static constexpr std::array kMethods = {CurveMethod::TwoStage, CurveMethod::Gmm};
  static constexpr std::array kKernels = {Kernel::Epanechnikov, Kernel::Epan2, Kernel::Triangle,
                                          Kernel::Gaussian};
  static constexpr Bandwidths kBandwidths = {{2.6, 4.5}, {2.2, 4}};

  // One sample, or the outcome's and the regressors'.
  using Samples = std::vector<CurveData>;
  static Samples draw(CurveDesign design, bool two, std::uint64_t seed) {
    if (!two) return {drawCurveData(design, seed)};
    const CurveData first = withoutRegressors(drawCurveData(design, seed));
    design.rows += design.rows / 3;
    return {first, withoutOutcome(drawCurveData(design, seed + 1000))};
  }
  static const CurveData* secondOf(const Samples& samples) {
    return samples.size() == 2 ? &samples.back() : nullptr;
  }
  static CurvePoint fit(const Samples& samples, const CurveEstimator::Options& options,
                        const ByPoint& at, const Bandwidths& bandwidths = kBandwidths) {
    Progress progress;
    return CurveEstimator(samples[0], secondOf(samples), options, progress)
        .estimate({at}, bandwidths, progress)[0];
  }
  static void checkAgainstFormulas(const Samples& samples, const CurveModel& model,
                                   const ByPoint& at) {
    const CurvePoint found = fit(samples, {model}, at);
    const DirectPoint direct = directPoint(samples[0], secondOf(samples), model, at, kBandwidths);
    QCOMPARE(std::ssize(found.coefficients), direct.estimates.size());
    for (Index c = 0; c < direct.estimates.size(); ++c) {
      CHECK_NEAR(found.coefficients[c].estimate, direct.estimates[c], 1e-8);
      CHECK_NEAR(found.coefficients[c].se, direct.errors[c], 1e-8);
      CHECK_NEAR(found.coefficients[c].slope[0], direct.slopes[c], 1e-8);
    }
  }
  static void rescale(Numbers& values, double factor, double offset) {
    std::vector<double> changed(values.begin(), values.end());
    for (double& value : changed) value = value * factor + offset;
    values = std::move(changed);
  }

 private slots:
  void matchesTheFormulasOnRandomDesigns() {
    Random random(1);
    for (std::uint64_t seed = 0; seed < 120 && !QTest::currentTestFailed(); ++seed) {
      const CurveDesign design{.by = random.chance(0.3) ? 2 : 1,
                               .whole = random.chance(0.5),
                               .regressors = random.chance(0.3) ? 2 : 1,
                               .factors = static_cast<int>(random.below(3)),
                               .weighted = random.chance(0.5),
                               .clustered = random.chance(0.3)};
      checkAgainstFormulas(draw(design, seed % 2 == 1, seed),
                           {kMethods[seed / 2 % 2], kKernels[random.below(4)], random.chance(0.7)},
                           {random.uniform(1, 9), random.uniform(2, 8)});
    }
  }

  // From 10,000 rows, runs of rows give way to their moments, and a second `by` is cut into strips.
  void largeSamplesMatchTheFormulas() {
    for (std::uint64_t seed = 0; seed < 20 && !QTest::currentTestFailed(); ++seed) {
      const CurveDesign design{.rows = 12000,
                               .by = seed < 16 ? 1 : 2,
                               .whole = seed % 5 == 0,
                               .weighted = seed % 3 == 0,
                               .clustered = seed % 7 == 0};
      checkAgainstFormulas(draw(design, seed % 2 == 1, seed),
                           {kMethods[seed / 2 % 2], kKernels[seed / 4 % 4]}, {0.45 * seed, 3});
    }
  }

  // Clusters need no visit to the rows if each has one background, or if that has few values.
  void largeClusteredSamplesMatchTheFormulas() {
    for (std::uint64_t seed = 0; seed < 24 && !QTest::currentTestFailed(); ++seed) {
      const bool siblings = seed % 3 != 0;
      const CurveDesign design{.rows = 12000,
                               .whole = seed % 3 != 1,
                               .factors = siblings ? 1 : 0,
                               .weighted = seed % 5 < 2,
                               .clustered = !siblings,
                               .covariates = seed % 7 < 2 ? 1 : 0,
                               .siblings = siblings};
      Samples samples = draw(design, seed % 2 == 1, seed);
      const CurveModel model{kMethods[seed / 2 % 2], kKernels[seed / 6]};
      const ByPoint at = {0.4 * seed};
      checkAgainstFormulas(samples, model, at);

      for (CurveData& data : samples) {
        if (seed % 4 < 2) continue;
        const std::size_t count = data.sampling.clusters.value().count;
        std::vector<Code> strata(count);
        for (std::size_t g = count / 3; g < count; ++g) strata[g] = 1;
        data.sampling.strata = {strata, std::vector{count / 3, count - count / 3}};
      }
      const CurvePoint found = fit(samples, {model}, at);
      const CurvePoint rows = fit(samples, {.model = model, .direct = true}, at);
      CHECK_NEAR(found.coefficients[0].se, rows.coefficients[0].se, 1e-9);
      CHECK_NEAR(found.support.fewestClusters() / rows.support.fewestClusters(), 1, 1e-9);
      CHECK_NEAR(found.support.weakestF() / rows.support.weakestF(), 1, 1e-9);
    }
  }

  // Families are summed by their pairs of rows, and larger clusters for all points together.
  void clustersOfAnyBackgroundsMatchTheFormulas() {
    Random random(3);
    for (std::uint64_t seed = 0; seed < 24 && !QTest::currentTestFailed(); ++seed) {
      const CurveDesign design{.rows = 12000,
                               .regressors = random.chance(0.3) ? 2 : 1,
                               .factors = static_cast<int>(random.below(3)),
                               .weighted = random.chance(0.5),
                               .clustered = true,
                               .covariates = random.chance(0.3) ? 1 : 0,
                               .clusterSize = std::array<std::size_t, 3>{3, 12, 400}[seed % 3]};
      Samples samples = draw(design, seed % 2 == 1, seed);
      for (CurveData& data : samples) {
        if (design.factors > design.regressors - 1 && seed % 5 < 2) data.instruments.clear();
      }
      const CurveModel model{seed % 8 == 0 ? CurveMethod::Gmm : CurveMethod::TwoStage,
                             kKernels[seed / 6], design.covariates > 0 || random.chance(0.7)};
      std::vector<ByPoint> points = {{-20}, {9.5}};
      for (int j = 0; j < 9; ++j) points.push_back({1.1 * j});
      const Bandwidths bandwidths = {{0.9}, {0.7}};
      const auto curve = [&](bool direct) {
        Progress progress;
        return CurveEstimator(samples[0], secondOf(samples), {model, {}, direct}, progress)
            .estimate(points, bandwidths, progress);
      };
      const std::vector<CurvePoint> found = curve(false), rows = curve(true);
      QCOMPARE(found[0].gap, Gap::FewRows);
      for (std::size_t j = 1; j < points.size(); ++j) {
        for (std::size_t c = 0; c < rows[j].coefficients.size(); ++c) {
          CHECK_NEAR(found[j].coefficients[c].se / rows[j].coefficients[c].se, 1, 1e-8);
        }
        CHECK_NEAR(found[j].support.fewestClusters() / rows[j].support.fewestClusters(), 1, 1e-8);
        CHECK_NEAR(found[j].support.weakestF() / rows[j].support.weakestF(), 1, 1e-8);
      }
      CHECK_NEAR(found[5].coefficients[0].se,
                 directPoint(samples[0], secondOf(samples), model, points[5], bandwidths).errors[0],
                 1e-8);
    }
  }

  void thePassOverClustersStopsWhenCancelled() {
    for (const std::size_t size : {3U, 400U}) {
      Progress progress;
      const IndexedSample sample(
          drawCurveData({.rows = 12000, .clustered = true, .clusterSize = size}, 1), {}, false,
          progress);
      QVERIFY(sample.clusterSquares != nullptr);
      QCOMPARE(sample.clusterSquares->lacksRows(), size == 3);
      Window window = sample.around({.center = {5}, .bandwidth = {1}, .unit = {1}});
      const ScoredWindow scored{&window, LocalMoments(window, true).supportScores()};
      progress.cancel();
      QVERIFY_THROWS_EXCEPTION(Cancelled, sample.sumAhead({scored}, progress));
    }
  }

  void covariatesMatchTheFormulas() {
    for (std::uint64_t seed = 0; seed < 24 && !QTest::currentTestFailed(); ++seed) {
      Samples samples = draw({.rows = seed < 20 ? 600U : 12000U,
                              .by = seed % 7 == 0 ? 2 : 1,
                              .factors = static_cast<int>(seed % 3),
                              .weighted = seed % 5 < 2,
                              .clustered = seed / 4 % 3 == 1,
                              .covariates = 2},
                             seed % 2 == 1, seed);
      if (seed / 4 % 2 == 0) samples.back().covariates.pop_back();
      checkAgainstFormulas(samples, {kMethods[seed / 2 % 2]}, {1 + 0.3 * seed, 4});
    }
  }

  void aCovariateThatDoesNotVaryInAWindowIsIgnored() {
    Samples samples = draw({}, true, 1);
    const CurvePoint plain = fit(samples, {}, {1});
    std::vector<double> dummy;
    for (const double z : samples[0].by[0]) dummy.push_back(z > 9 ? 1 : 0);
    samples[0].covariates = {std::move(dummy), samples[0].by[0]};
    CHECK_NEAR(fit(samples, {}, {1}).coefficients[0].estimate, plain.coefficients[0].estimate,
               1e-9);
  }

  void correctedFitsMatchTheFormulas() {
    Random random(2);
    for (std::uint64_t seed = 0; seed < 24 && !QTest::currentTestFailed(); ++seed) {
      const CurveDesign design{.by = random.chance(0.2) ? 2 : 1,
                               .regressors = random.chance(0.3) ? 2 : 1,
                               .factors = static_cast<int>(random.below(3)),
                               .weighted = random.chance(0.5),
                               .clustered = random.chance(0.5),
                               .covariates = static_cast<int>(random.below(3))};
      const Samples samples = draw(design, seed % 2 == 1, seed);
      const CurveModel model{.kernel = kKernels[random.below(4)],
                             .intercept = design.covariates > 0 || random.chance(0.5)};
      Progress progress;
      const CurveEstimator estimator(samples[0], secondOf(samples), {model}, progress);
      const BandwidthProfile profile(
          [&](const ByPoint& at, const ByPoint& h) { return estimator.support(at, h); },
          {spreadsOf(samples[0])}, std::vector<Interval>(design.by, {1, 9}), model.kernel,
          progress);
      const ByPoint at = {random.uniform(1, 9), 5};
      const CurvePoint found = estimator.estimate({at}, {.profile = &profile}, progress)[0];
      const DirectPoint direct =
          directCorrectedPoint(samples[0], secondOf(samples), model, at, found.bandwidth);
      for (Index c = 0; c < direct.estimates.size(); ++c) {
        CHECK_NEAR(found.coefficients[c].estimate, direct.estimates[c], 1e-8);
        CHECK_NEAR(found.coefficients[c].se, direct.errors[c], 1e-8);
      }
    }
  }

  void copiesOfARowCountOnceIfTheyAreACluster() {
    const CurveData single = drawCurveData({.weighted = true, .covariates = 1}, 4);
    std::vector<Code> rows(4 * single.rows());
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = static_cast<Code>(i / 4);
    const auto repeat = [&](auto& values) {
      std::vector<std::decay_t<decltype(values[0])>> copies;
      copies.reserve(rows.size());
      for (const Code row : rows) copies.push_back(values[row]);
      values = std::move(copies);
    };
    CurveData data = single;
    for (auto* columns : {&data.by, &data.regressors, &data.instruments, &data.covariates}) {
      for (Numbers& column : *columns) repeat(column);
    }
    repeat(data.outcome);
    repeat(data.sampling.weights);
    repeat(data.factors[0].codes);
    data.sampling.clusters = Groups{rows, single.rows()};
    const WindowSupport once = fit({single}, {}, {3}).support,
                        copied = fit({data}, {}, {3}).support;
    CHECK_NEAR(copied.rows[0], 4 * once.rows[0], 1e-8);
    CHECK_NEAR(copied.clusters[0], once.rows[0], 1e-8);
    CHECK_NEAR(copied.weakestF(), once.weakestF(), 1e-8);
  }

  void badScalingChangesOnlyTheUnits() {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      const CurveModel model{kMethods[seed / 2 % 2]};
      Samples samples = draw({.rows = seed < 4 ? 600U : 12000U}, seed % 2 == 1, seed);
      const DirectPoint direct =
          directPoint(samples[0], secondOf(samples), model, {3}, kBandwidths);
      const bool twoStage = model.method == CurveMethod::TwoStage;
      for (CurveData& data : samples) {
        rescale(data.by[0], 1e-3, 2000);
        rescale(data.outcome, 1e6, twoStage ? 1e12 : 0);
        for (Numbers& x : data.regressors) rescale(x, 1e-6, 1);
        // GMM weighs the instruments in their own units, so only two-stage is free of them.
        if (twoStage) rescale(data.instruments[0], 1e9, 1e15);
      }
      const CurvePoint found = fit(samples, {model}, {2000.003}, {{2.6e-3}, {2.2e-3}});
      CHECK_NEAR(found.coefficients[0].estimate / 1e12, direct.estimates[0], 1e-7);
      CHECK_NEAR(found.coefficients[0].se / 1e12, direct.errors[0], 1e-7);
    }
  }

  void theConstantIsIvGivenTheBackground() {
    // With one instrument, IV is a ratio of covariances with what the control leaves of it.
    CurveData data = drawCurveData({.factors = 0}, 3);
    data.instruments.resize(1);
    const Numbers &z = data.by[0], &q = data.instruments[0];
    const auto covariance = [&](const Numbers& values) {
      return summarize(values).sd *
             (correlation(values, q) - correlation(values, z) * correlation(q, z));
    };
    Progress progress;
    CHECK_NEAR(
        CurveEstimator::constant(data, nullptr, true, false, progress).coefficients[0].estimate,
        covariance(data.outcome) / covariance(data.regressors[0]), 1e-12);
  }

  void twoStageLeavesOutASparseLevelInBothSamples() {
    Samples samples = draw({.whole = true}, true, 5);
    // Level 2 keeps a single value of z1 in the first sample.
    std::vector<Code> codes(samples[0].factors[0].codes.begin(), samples[0].factors[0].codes.end());
    for (std::size_t i = 0; i < codes.size(); ++i) {
      if (codes[i] == 2 && samples[0].by[0][i] != 5) codes[i] = 1;
    }
    samples[0].factors[0].codes = std::move(codes);
    const CurvePoint found = fit(samples, {}, {5});
    QVERIFY((found.leftOut == std::vector<FactorLevel>{{0, 2}}));
    QVERIFY(fit(samples, {{CurveMethod::Gmm}}, {5}).leftOut.empty());
    for (CurveData& data : samples) {
      std::vector<double> weights;
      for (const Code code : data.factors[0].codes) weights.push_back(code == 2 ? 0 : 1);
      data.sampling.weights = std::move(weights);
      data.factors[0].count = 2;
    }
    const DirectPoint direct = directPoint(samples[0], &samples[1], {}, {5}, kBandwidths);
    CHECK_NEAR(found.coefficients[0].estimate, direct.estimates[0], 1e-9);
    CHECK_NEAR(found.coefficients[0].se, direct.errors[0], 1e-9);
  }

  void thinWindowsAreGaps() {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      const CurveModel model{kMethods[seed / 2 % 2]};
      Samples samples =
          draw({.rows = seed < 4 ? 600U : 12000U, .whole = true}, seed % 2 == 1, seed);
      QCOMPARE(fit(samples, {model}, {40}).gap, Gap::FewRows);
      for (const double at : {5.0, 5.1}) {
        const CurvePoint single = fit(samples, {model}, {at}, {{0.3}, {0.3}});
        QCOMPARE(single.gap, Gap::OneValue);
        QVERIFY(isMissing(single.coefficients[0].estimate) && isMissing(single.coefficients[0].se));
      }
      samples.back().regressors.push_back(samples.back().regressors[0]);
      rescale(samples.back().regressors[1], 3, 1);
      QCOMPARE(fit(samples, {model}, {5}).gap, Gap::Unidentified);
    }
  }

  void crossValidationMatchesRefittingWithoutEachRow() {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      const CurveModel model{kMethods[seed % 2], kKernels[seed], seed != 3};
      CurveData data = drawCurveData({.rows = 300, .whole = seed<2, .weighted = seed> 0}, seed);
      const Interval central = spreadsOf(data)[0].central;
      Progress progress;
      const CrossValidation found = crossValidate(data, model, progress);
      rescale(data.by[0], 1e-3, 2000);
      rescale(data.outcome, 1e6, model.intercept ? 1e12 : 0);
      const CrossValidation scaled = crossValidate(data, model, progress);
      data = drawCurveData({.rows = 300, .whole = seed<2, .weighted = seed> 0}, seed);
      for (const int j : {14, 23}) {
        const double direct = directCriterion(data, model, found.bandwidths[j], central);
        CHECK_NEAR(found.criterion[j], direct, 1e-9);
        CHECK_NEAR(scaled.criterion[j] / 1e12, direct, 1e-7);
      }
    }
  }

  // Beyond 500 distinct values, neighbouring rows share a window.
  void sharedWindowsKeepTheCriterion() {
    const CurveData data = drawCurveData({.rows = 1200, .factors = 0}, 8);
    Progress progress;
    const CrossValidation found = crossValidate(data, {}, progress);
    QVERIFY(!found.atEdge);
    for (const double h : {found.best, found.bandwidths.back()}) {
      const auto j = std::find(found.bandwidths.begin(), found.bandwidths.end(), h);
      CHECK_NEAR(found.criterion[j - found.bandwidths.begin()] /
                     directCriterion(data, {}, h, spreadsOf(data)[0].central),
                 1, 1e-3);
    }
  }

  void matchingAveragesTheNearestRows() {
    CurveData first = withoutRegressors(drawCurveData({.rows = 200, .whole = true}, 1));
    CurveData second = withoutOutcome(drawCurveData({.rows = 150}, 2));
    first.instruments.clear();
    second.instruments.clear();
    for (const MatchOn on : {MatchOn::All, MatchOn::By}) {
      const CurveData matched = matchedSample(first, second, on);
      for (std::size_t i = 0; i < second.rows(); ++i) {
        double nearest = kInfinity, total = 0, count = 0;
        for (std::size_t j = 0; j < first.rows(); ++j) {
          if (on == MatchOn::All && first.factors[0].codes[j] != second.factors[0].codes[i])
            continue;
          const double distance = std::abs(first.by[0][j] - second.by[0][i]);
          if (distance < nearest) total = count = 0;
          nearest = std::min(nearest, distance);
          if (distance > nearest) continue;
          total += first.outcome[j];
          ++count;
        }
        CHECK_NEAR(matched.outcome[i], total / count, 1e-12);
      }
    }
  }

  void normalsDrawnInBulkAreStandardAndIndependent() {
    std::vector<double> one(200000), other(one.size());
    Random random(1);
    random.fillNormal(one);
    random.fillNormal(other);
    CHECK_NEAR(summarize(one).mean, 0, 0.008);
    CHECK_NEAR(summarize(one).sd, 1, 0.006);
    CHECK_NEAR(quantileOfSorted(sortedValues(one), 0.975), 1.96, 0.02);
    CHECK_NEAR(correlation(one, other), 0, 0.008);
    CHECK_NEAR(correlation(std::span(one).subspan(1), std::span(one).first(one.size() - 1)), 0,
               0.008);
  }

  void theBandOfOnePointIsItsInterval() {
    const Samples samples = draw({.clustered = true}, true, 2);
    Progress progress;
    const CurveEstimator estimator(samples[0], &samples[1], {}, progress);
    const auto critical = [&](const std::vector<ByPoint>& points) {
      return estimator.bootstrap(points, {{0.6}, {0.6}}, {20000}, progress)[0].critical;
    };
    CHECK_NEAR(critical({{5}}), 1.96, 0.04);
    double alone = 0;
    withThreads(1, [&] { alone = critical({{2}, {5}, {8}}); });
    QCOMPARE(critical({{2}, {5}, {8}}), alone);
    CHECK_NEAR(alone, 2.388, 0.05);  // Šidák's value for three independent windows
  }
};

KINSCOPE_SUITE(CurveEstimatorTest)

}  // namespace kinscope

#include "curve_estimator_test.moc"

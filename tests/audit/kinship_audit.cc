#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/stats/summary.h"
#include "core/surnames/probabilities.h"
#include "tests/audit/clans.h"

// But for the designs that say "simulator", the data and their truths owe nothing to the product.
namespace kinscope::audit::relatives {
namespace {

using testing::runAnalysis;

// Of two outcomes whose normal scores have the correlation r.
double correlationAs(Shape shape, double r) {
  if (shape == Shape::Binary) return 2 * std::asin(r) / std::numbers::pi;
  return shape == Shape::Lognormal ? std::expm1(r) / std::expm1(1) : r;
}

Scenario clanCorrelations(std::string name, Clans::Design design, const char* estimator = "pairs") {
  return {"kinship-correlations", std::move(name), 600, [=](Random& random, Findings& findings) {
            const Report report = countClans(
                design, random,
                fmt::format(R"("paths": ["man.brother", "man.father", "man.father.brother.son"],
                               "estimator": "{}")",
                            estimator));
            const auto check = [&](const char* what, const char* path, double truth) {
              findings.interval(what, report,
                                intervalOf(report.table("correlations"), {{"path", path}}),
                                correlationAs(design.shape, truth));
            };
            check("Brothers", "man.brother", Clans::kVarZ * Clans::kSibling + Clans::kVarX);
            check("Father and son", "man.father", Clans::kVarZ * Clans::kParent);
            check("Cousins", "man.father.brother.son",
                  Clans::kVarZ * Clans::kSibling * Clans::kParent * Clans::kParent);
          }};
}

Scenario connectedCorrelations(std::string name, const std::string& options, int draws) {
  return {"kinship-correlations", std::move(name), draws, [=](Random& random, Findings& findings) {
            const Report report = runAnalysis(
                "kinship-correlations",
                R"({"data": "d", "id": "id", "father": "father_id", "mother": "mother_id",
                    "spouse": "spouse_id", "sex": "sex", "outcome": "outcome",
                    "paths": "distant-in-laws"})",
                {{"d", testing::simulated("population", seededOptions(random, options))}});
            checkAnyRow(findings, "Any of 113 kinships", report, "correlations", random);
          }};
}

struct MaleLine {
  double beta = 0, gamma = 0.8, varZ = 0.5, varX = 0.15;

  // Of two men who are that many generations below two brothers; with `right` at -1, of a man and
  // the ancestor `left` generations above him.
  double correlation(int left, int right) const {
    const double within = varZ / (1 - beta * gamma);
    std::array<std::array<double, 2>, 2> c = {{{1, within}, {within, varZ}}};  // of (y, z)
    const auto descend = [&](int generations) {
      for (int step = 0; step < generations; ++step) {
        for (const int j : {0, 1}) {
          c[1][j] *= gamma;
          c[0][j] = beta * c[0][j] + c[1][j];
        }
      }
      std::swap(c[0][1], c[1][0]);
    };
    if (right >= 0) {
      descend(1);
      descend(1);
      c[0][0] += varX;
    }
    descend(left);
    descend(right);
    return c[0][0];
  }

  void check(Findings& findings, const Report& report) const {
    checkParameter(findings, report, "β", "beta", beta);
    checkParameter(findings, report, "γ", "gamma", gamma);
    checkParameter(findings, report, "Var(z)", "var_z", varZ);
    checkParameter(findings, report, "Var(x)", "var_x", varX);
  }
};

double sampleCorrelation(double truth, int pairs, Random& random) {
  if (pairs > 500) return std::tanh(std::atanh(truth) + random.normal() / std::sqrt(pairs - 3));
  std::vector<double> x(pairs), y(pairs);
  random.fillNormal(x);
  random.fillNormal(y);
  for (int i = 0; i < pairs; ++i) y[i] = truth * x[i] + std::sqrt(1 - truth * truth) * y[i];
  return correlation(x, y);
}

// The first kinships of the list below, each from its own independent pairs.
Scenario maleLineFit(std::string name, MaleLine truth, const std::vector<int>& pairs,
                     const std::string& options = R"("weight": "pairs", "se": "se")") {
  return {
      "kinship-fit", std::move(name), 160, [=](Random& random, Findings& findings) {
        constexpr std::array<std::array<int, 2>, 8> kKin = {
            {{0, 0}, {1, -1}, {1, 1}, {1, 0}, {2, -1}, {2, 0}, {2, 1}, {2, 2}}};
        std::vector<std::string> paths;
        std::vector<double> observed, errors;
        for (const int count : pairs) {
          const auto [left, right] = kKin[paths.size()];
          std::string& path = paths.emplace_back("man");
          for (int step = 0; step < left; ++step) path += ".father";
          for (int step = 0; step <= right; ++step) path += step == 0 ? ".brother" : ".son";
          observed.push_back(sampleCorrelation(truth.correlation(left, right), count, random));
          errors.push_back((1 - observed.back() * observed.back()) / std::sqrt(count - 1));
        }
        Table table = tableOf(
            {{"correlation", observed}, {"se", errors}, {"pairs", {pairs.begin(), pairs.end()}}});
        table.set(Column::text("path", paths));
        truth.check(findings, fitTable(table, R"("starts": 8, )" + options));
      }};
}

void checkMisfit(Findings& findings, const Report& report) {
  const bool rejected = testing::warningsOf(report).find("misses") != std::string::npos;
  findings.size("Warning of misfit", report, rejected ? 0 : 1);
}

// `errors` names the columns that stand in for the people, if the fit is not to see them.
Scenario clanFit(std::string name, Clans::Design design, int draws,
                 const std::string& errors = {}) {
  return {"kinship-fit", std::move(name), draws, [=](Random& random, Findings& findings) {
            ReportTable counted =
                countClans(design, random, R"("paths": "in-laws")").table("correlations");
            if (!errors.empty()) counted.origin = nullptr;
            const Report report =
                fitTable(counted.toData(), R"("weight": "weight", "starts": 4, )" +
                                               (errors.empty() ? R"("se": "se")" : errors));
            checkParameter(findings, report, "γ of sons", "gamma_m", Clans::kGamma);
            checkParameter(findings, report, "Var(z) of women", "var_z_f", Clans::kVarZ);
            checkParameter(findings, report, "Var(x) of men", "var_x_m", Clans::kVarX);
            checkParameter(findings, report, "ρ(z, z)", "rho_zm_zf", Clans::kRho);
            checkMisfit(findings, report);
          }};
}

// The clans' men follow a male line, with a shock to z that brothers share.
Scenario clanMenFit(std::string name, const std::string& errors) {
  return {"kinship-fit", std::move(name), 250, [=](Random& random, Findings& findings) {
            ReportTable counted =
                countClans({400}, random, R"("paths": ["man.brother", "man.father",
                "man.father.brother", "man.father.brother.son"])")
                    .table("correlations");
            counted.origin = nullptr;
            const double varE = Clans::kVarZ * (Clans::kSibling - Clans::kParent * Clans::kParent);
            const Report report = fitTable(
                counted.toData(),
                fmt::format(
                    R"("weight": "weight", "starts": 4, "fixed": {{"beta": 0, "var_e": {}}}, {})",
                    varE, errors));
            checkParameter(findings, report, "γ", "gamma", Clans::kParent);
            checkParameter(findings, report, "Var(z)", "var_z", Clans::kVarZ);
            checkParameter(findings, report, "Var(x)", "var_x", Clans::kVarX);
          }};
}

Scenario simulatedFit(std::string name, const char* model, const std::string& options, int draws) {
  return {"kinship-fit", std::move(name), draws, [=](Random& random, Findings& findings) {
            const std::string chosen = fmt::format(R"("model": "{}", )", model);
            Table table =
                testing::simulated("kinship-moments", seededOptions(random, chosen + options));
            table.simulated = true;
            const Report report = fitTable(table, chosen + R"("pairs": "pairs", "starts": 6)");
            checkAnyRow(findings, "Any parameter", report, "parameters", random);
          }};
}

// Namesakes under a male line with no direct effect. Their ancestry is drawn backwards: how many
// namesakes the fathers were, and then whose son each man is.
class Namesakes {
 public:
  static constexpr MaleLine kTruth{};

  Namesakes(Shape shape, Random& random) : shape_(shape), random_(random) {}

  Table draw(int surnames) {
    std::vector<double> names, outcomes;
    for (int name = 0; name < surnames; ++name) {
      for (const Man& man : generation(pick(weights()[0]), 6)) {
        names.push_back(name);
        outcomes.push_back(observedAs(
            shape_, std::sqrt(kTruth.varZ) * man.z + std::sqrt(kTruth.varX) * man.x +
                        std::sqrt(1 - kTruth.varZ - kTruth.varX) * kinShock(random_, shape_)));
      }
    }
    return tableOf({{"surname", names}, {"outcome", outcomes}});
  }

  // Of the mean of a surname of that size.
  static double variance(int size, Shape shape) {
    static const auto kProbabilities = surnames::degreeProbabilities({}, 15, 6);
    double related = 0;
    for (int k = 0; k < 6; ++k) {
      related += kProbabilities[size][k] * correlationAs(shape, kTruth.correlation(k, k));
    }
    const double total = shape == Shape::Lognormal ? std::numbers::e * std::expm1(1) : 1;
    return total * (1 + (size - 1) * related) / size;
  }

 private:
  static constexpr int kLargest = 60;
  struct Man {
    double z, x;
  };

  // Cumulative, over the sizes from 1: first those of surnames, then of the fathers of n men.
  static const std::vector<std::vector<double>>& weights() {
    static const auto kWeights = [] {
      std::vector<std::vector<double>> all(kLargest + 1);
      for (int n = 0; n <= kLargest; ++n) {
        double total = 0;
        for (int s = 1; s <= (n == 0 ? 15 : kLargest); ++s) {
          total += std::pow(s, n - 1.6) * (n == 0 ? 1 : std::exp(-1.15 * s));
          all[n].push_back(total);
        }
      }
      return all;
    }();
    return kWeights;
  }

  int pick(const std::vector<double>& cumulative) {
    const double point = random_.uniform() * cumulative.back();
    return 1 + static_cast<int>(std::ranges::lower_bound(cumulative, point) - cumulative.begin());
  }

  std::vector<Man> generation(int size, int depth) {
    std::vector<Man> men(size);
    if (depth == 0 || size == 1) {
      for (Man& man : men) man = {kinShock(random_, shape_), kinShock(random_, shape_)};
      return men;
    }
    std::vector<Man> fathers = generation(pick(weights()[size]), depth - 1);
    for (Man& father : fathers) father.x = kinShock(random_, shape_);  // now that of his sons
    for (Man& man : men) {
      man = fathers[random_.below(fathers.size())];
      man.z = kTruth.gamma * man.z +
              std::sqrt(1 - kTruth.gamma * kTruth.gamma) * kinShock(random_, shape_);
    }
    return men;
  }

  Shape shape_;
  Random& random_;
};

Scenario surnameFit(std::string name, int surnames, Shape shape, bool known, bool freeBeta,
                    int draws) {
  return {"surname-fit", std::move(name), draws, [=](Random& random, Findings& findings) {
            const MaleLine& truth = Namesakes::kTruth;
            std::string options = R"({"data": "d", "surname": "surname", "outcome": "outcome")";
            if (known) {
              options += fmt::format(R"(, "brother_correlation": {}, "father_son_correlation": {})",
                                     truth.correlation(0, 0), truth.correlation(1, -1));
            }
            if (!freeBeta) options += R"(, "fixed": {"beta": 0})";
            const Report report = runAnalysis("surname-fit", options + "}",
                                              {{"d", Namesakes(shape, random).draw(surnames)}});
            if (shape != Shape::Lognormal) {
              checkParameter(findings, report, "γ", "gamma", truth.gamma);
              checkParameter(findings, report, "Var(z)", "var_z", truth.varZ);
            }
            const auto& drawn =
                std::get<Points>(report.figure("variances").panels[0].layers.back());
            const int size = 2 + static_cast<int>(random.below(5));
            findings.interval("Variance of the means, sizes 2 to 6", report,
                              {drawn.low[size - 2], drawn.high[size - 2]},
                              Namesakes::variance(size, shape));
          }};
}

std::vector<Scenario> kinshipScenarios() {
  using enum Shape;
  const MaleLine direct{.beta = 0.2, .gamma = 0.7, .varZ = 0.3, .varX = 0.1};
  const std::vector<int> unequal = {8000, 20000, 1000, 3000, 5000, 600, 400, 200};
  return {
      clanCorrelations("12 clans of three generations", {12}),
      clanCorrelations("200 clans", {200}),
      clanCorrelations("60 clans, a tenth of them six times as large", {60, Normal, 0.1}),
      clanCorrelations("The same, with families weighing alike", {60, Normal, 0.1}, "families"),
      clanCorrelations("60 clans, a binary outcome", {60, Binary}),
      clanCorrelations("200 clans, a skewed outcome", {200, SkewedShocks}),
      clanCorrelations("200 clans, a lognormal outcome", {200, Lognormal}),
      connectedCorrelations("One connected pedigree of 3,000 (simulator)", R"("people": 3000)",
                            400),
      maleLineFit("Male line: four kinships of Cantabria’s sizes, β on its bound", {},
                  {11109, 25860, 1654, 2843}),
      maleLineFit("Male line: eight kinships of 20,000 pairs", direct, std::vector(8, 20000)),
      maleLineFit("Male line: eight kinships of 60 pairs", direct, std::vector(8, 60)),
      maleLineFit("Male line: unequal samples with equal weights", direct, unequal,
                  R"("se": "se")"),
      maleLineFit("Male line: errors from the scatter alone", direct, unequal,
                  R"("weight": "pairs")"),
      clanMenFit("Male line: four kinships from 400 clans, with standard errors", R"("se": "se")"),
      clanMenFit("The same with numbers of pairs", R"("pairs": "pairs")"),
      clanFit("Latent: a pedigree of 400 clans", {400}, 80),
      clanFit("Latent: 60 skewed clans of unequal size", {60, SkewedShocks, 0.1}, 20),
      clanFit("Latent: 400 clans, from a table with standard errors", {400}, 40, R"("se": "se")"),
      simulatedFit("Genetic: 53 kinships of 500 pairs (simulator)", "genetic",
                   R"("kinships": "in-laws", "pairs": 500)", 300),
      simulatedFit("Assortative: blood relatives, 20,000 pairs (simulator)", "assortative",
                   R"("kinships": "blood-relatives", "pairs": 20000)", 50),
      simulatedFit("General: 113 kinships of 50,000 pairs (simulator)", "general",
                   R"("pairs": 50000)", 40),
      surnameFit("3,000 surnames, two known correlations, β fixed", 3000, Normal, true, false, 300),
      surnameFit("The same with 600 surnames and a skewed outcome", 600, SkewedShocks, true, false,
                 100),
      surnameFit("3,000 surnames, two known correlations, β free", 3000, Normal, true, true, 25),
      surnameFit("3,000 surnames alone", 3000, Normal, false, true, 40),
      surnameFit("3,000 surnames alone, a lognormal outcome", 3000, Lognormal, false, false, 80)};
}

KINSCOPE_AUDIT(kinshipScenarios)

}  // namespace
}  // namespace kinscope::audit::relatives

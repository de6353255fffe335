#include "core/analyses/kinship/true_model_options.h"
#include "core/kinship/moment_errors.h"
#include "core/kinship/path_sets.h"
#include "tests/audit/clans.h"

// Optimal weights, constraints, the test of fit and the tests between models.
namespace kinscope::audit::relatives {
namespace {

using testing::cellOf;

void checkTests(Findings& findings, const Report& report, const char* smaller, const char* larger,
                const char* what) {
  findings.size("Test of fit", report, report.value("p"));
  findings.size(
      what, report,
      cellOf(report.table("model_tests"), {{"smaller", smaller}, {"larger", larger}}, "p"));
}

// In the clans the sexes are alike, and the genetic model does not hold.
Scenario clanTests(std::string name, Clans::Design design, int draws, const std::string& options,
                   bool withPeople = true) {
  return {"kinship-fit", std::move(name), draws, [=](Random& random, Findings& findings) {
            ReportTable counted =
                countClans(design, random, R"("paths": "in-laws")").table("correlations");
            if (!withPeople) counted.origin = nullptr;
            const Report report =
                fitTable(counted.toData(),
                         R"("se": "se", "starts": 3, "model": "latent", "narrow": "none",
                   "equal": ["gamma", "var_z", "var_x"], "compare": ["latent", "genetic"], )" +
                             options);
            if (withPeople) {
              checkParameter(findings, report, "γ", "gamma_m", Clans::kGamma);
              checkParameter(findings, report, "Var(z)", "var_z_f", Clans::kVarZ);
              checkParameter(findings, report, "ρ(z, z)", "rho_zm_zf", Clans::kRho);
            }
            checkTests(findings, report, "latent", "latent", "Sexes alike, within free");
            findings.power("Test of fit, genetic model", report,
                           cellOf(report.table("models"), {{"model", "genetic"}}, "p"));
          }};
}

// Each kinship from its own independent pairs, around what the engine predicts.
Table independentRows(const kinship::Calibration& truth, const std::vector<kinship::Path>& paths,
                      double pairs, Random& random) {
  std::vector<double> observed = predict(truth, paths), errors;
  std::vector<std::string> texts;
  for (double& r : observed) {
    r = std::tanh(std::atanh(r) + random.normal() / std::sqrt(pairs - 3));
    errors.push_back(kinship::errorOfCorrelation(r, pairs));
    texts.push_back(paths[texts.size()].text());
  }
  Table table = tableOf({{"correlation", observed}, {"se", errors}});
  table.set(Column::text("path", texts));
  return table;
}

Scenario maleLineTests(std::string name, const std::vector<double>& values, double pairs,
                       const std::string& options) {
  return {
      "kinship-fit", std::move(name), 500, [=](Random& random, Findings& findings) {
        const kinship::Calibration truth{{kinship::Model::MaleLine}, values};
        const std::vector<kinship::Path> paths = pathsOf(kinship::PathSet::MaleLine);
        const Report report = fitTable(
            independentRows(truth, paths, pairs, random),
            R"("se": "se", "starts": 6, "narrow": "none", "compare": ["male-line"], )" + options);
        checkParameter(findings, report, "γ", "gamma", truth["gamma"]);
        checkTests(findings, report, "male-line", "male-line", "The restriction");
        const auto& drawn = std::get<Points>(report.figure("fit").panels[0].layers.back());
        const std::size_t row = random.below(paths.size());
        findings.interval("An observed correlation, in the figure", report,
                          {drawn.low[row], drawn.high[row]}, predict(truth, paths)[row]);
      }};
}

Scenario allKinTests(std::string name, kinship::Model model, int draws) {
  return {"kinship-fit", std::move(name), draws, [=](Random& random, Findings& findings) {
            const kinship::Calibration truth =
                typicalCalibration(model, kinship::KinQuantities::all());
            std::vector<kinship::Path> paths = pathsOf(kinship::PathSet::BloodRelatives);
            for (const kinship::Path& path : kinship::unusualKinships()) paths.push_back(path);
            const std::string chosen = modelName(model);
            const Report report = fitTable(
                independentRows(truth, paths, 5000, random),
                fmt::format(R"("se": "se", "weighting": "optimal", "starts": 4, "narrow": "none",
                               "model": "{}", "compare": ["general"])",
                            chosen));
            const std::vector<kinship::Parameter>& all = truth.specification.parameters();
            const std::size_t own = parametersOf(model).size();
            const std::string picked = all[own + random.below(all.size() - own)].name();
            checkParameter(findings, report, "Any share of twins, half, step or adoptive kin",
                           picked.c_str(), truth[picked]);
            checkTests(findings, report, chosen.c_str(), "general", "Within the general model");
          }};
}

std::vector<Scenario> kinshipTestScenarios() {
  const std::string optimal = R"("weighting": "optimal")", given = R"("weight": "weight")";
  return {
      maleLineTests("Tests: male line of 20,000 pairs, β fixed at its bound",
                    {0, 0.8, 0.5, 0.15, 0}, 20000, R"("fixed": {"beta": 0})"),
      maleLineTests("Tests: male line of 2,000 pairs, a constraint", {0.2, 0.7, 0.3, 0.1, 0}, 2000,
                    R"("weighting": "optimal", "constraints": ["var_z = 3 * var_x"])"),
      allKinTests("Tests: genetic, all kin, 5,000 pairs (engine)", kinship::Model::Genetic, 200),
      allKinTests("Tests: latent, all kin, 5,000 pairs (engine)", kinship::Model::Latent, 100),
      clanTests("Tests: a pedigree of 400 clans, given weights", {400}, 200, given),
      clanTests("Tests: the same with optimal weights", {400}, 200, optimal),
      clanTests("Tests: 100 skewed clans of unequal size, optimal weights",
                {100, Shape::SkewedShocks, 0.1}, 200, optimal),
      clanTests("Tests: 400 clans, from a table with standard errors", {400}, 60, optimal, false)};
}

KINSCOPE_AUDIT(kinshipTestScenarios)

}  // namespace
}  // namespace kinscope::audit::relatives

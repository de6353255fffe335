#include <fmt/core.h>

#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"

// Twins, half, step and adoptive kin, counted in a file of people. But for the designs that say
// "simulator", the data and their truths owe nothing to the product.
namespace kinscope::audit::pedigrees {
namespace {

using testing::runAnalysis;

// The shares of an outcome's variance. Parents pair at random.
constexpr double kGenes = 0.5, kHome = 0.2;

// People with additive genes and a home.
class Households {
 public:
  struct Member {
    double id = 0, genes = 0;
  };

  explicit Households(Random& random) : random_(random) {}

  Member stranger(const char* sex) { return add(sex, random_.normal(), random_.normal(), {}, {}); }
  double genesFrom(const Member& father, const Member& mother) {
    return (father.genes + mother.genes) / 2 + std::sqrt(0.5) * random_.normal();
  }
  Member add(const char* sex, double genes, double home, Member father, Member mother,
             bool adopted = false) {
    ids_.push_back(static_cast<double>(ids_.size() + 1));
    fathers_.push_back(father.id);
    mothers_.push_back(mother.id);
    adopted_.push_back(adopted ? 1 : 0);
    sexes_.emplace_back(sex);
    outcomes_.push_back(std::sqrt(kGenes) * genes + std::sqrt(kHome) * home +
                        std::sqrt(1 - kGenes - kHome) * random_.normal());
    return {ids_.back(), genes};
  }

  Table table() const {
    Table people = tableOf({{"id", ids_},
                            {"father", fathers_},
                            {"mother", mothers_},
                            {"adopted", adopted_},
                            {"outcome", outcomes_}});
    people.set(Column::text("sex", sexes_));
    return people;
  }

 private:
  Random& random_;
  std::vector<double> ids_, fathers_, mothers_, adopted_, outcomes_;
  std::vector<std::string> sexes_;
};

// Pairs of one sex, two in five of them identical. A fifth have no recorded zygosity.
Report countTwins(int pairs, Random& random) {
  Households people(random);
  std::vector<double> ids;
  std::vector<std::string> zygosities;
  for (int pair = 1; pair <= pairs; ++pair) {
    const Households::Member father{0, random.normal()}, mother{0, random.normal()};
    const bool identical = random.chance(0.4);
    const double home = random.normal(), genes = people.genesFrom(father, mother);
    const char* sex = pair % 2 == 0 ? "M" : "F";
    people.add(sex, genes, home, {}, {});
    people.add(sex, identical ? genes : people.genesFrom(father, mother), home, {}, {});
    ids.insert(ids.end(), 2, pair);
    zygosities.insert(zygosities.end(), 2, random.chance(0.2) ? "" : identical ? "MZ" : "DZ");
  }
  Table table = people.table();
  table.set(Column::numeric("pair", ids));
  table.set(Column::text("zygosity", zygosities));
  return runAnalysis(
      "kinship-correlations",
      R"({"data": "d", "sex": "sex", "outcome": "outcome", "twin_pair": "pair", "zygosity": "zygosity"})",
      {{"d", table}});
}

Scenario twinCorrelations(std::string name, int pairs) {
  return {"kinship-correlations", std::move(name), 600, [=](Random& random, Findings& findings) {
            const Report report = countTwins(pairs, random);
            const ReportTable& table = report.table("correlations");
            const auto check = [&](const char* what, const std::string& path, double genes) {
              findings.interval(what, report, intervalOf(table, {{"path", path}}),
                                genes * kGenes + kHome);
            };
            check("Identical twins", "woman.identical-twin", 1);
            check("Fraternal twins", "man.twin-brother", 0.5);
            check("Twins of unknown zygosity", table.rows.back().front().key(), 0.4 + 0.6 * 0.5);
          }};
}

Scenario classicalTwinFit(std::string name, int pairs) {
  return {
      "kinship-fit", std::move(name), 300, [=](Random& random, Findings& findings) {
        const Report report = runAnalysis(
            "kinship-fit",
            R"({"data": "d", "path": "path", "correlation": "correlation", "weight": "weight",
                    "se": "se", "model": "genetic", "profile": "none", "starts": 4,
                    "fixed": {"rho_ym_yf": 0, "twin_share": 0, "identical_share": 0, "cov_x": 0}})",
            {{"d", countTwins(pairs, random).table("correlations").toData()}});
        const ReportTable& table = report.table("parameters");
        findings.interval("Var(z)", report, intervalOf(table, {{"name", "var_z"}}), kGenes);
        findings.interval("Var(x) of men", report, intervalOf(table, {{"name", "var_x_m"}}), kHome);
      }};
}

// A couple, who each have children from before. All of them grow up in one home, with an adoptee.
Scenario blendedCorrelations(std::string name, int households) {
  return {"kinship-correlations", std::move(name), 600, [=](Random& random, Findings& findings) {
            Households people(random);
            for (int household = 0; household < households; ++household) {
              const auto father = people.stranger("M"), mother = people.stranger("F");
              const double home = random.normal();
              people.add("F", random.normal(), home, father, mother, true);
              for (const auto& [man, woman] :
                   {std::pair(father, people.stranger("F")), std::pair(father, mother),
                    std::pair(people.stranger("M"), mother)}) {
                for (int left = random.poisson(1.5); left > 0; --left) {
                  people.add(random.chance(0.5) ? "M" : "F", people.genesFrom(man, woman), home,
                             man, woman);
                }
              }
            }
            const Report report = runAnalysis(
                "kinship-correlations",
                R"({"data": "d", "id": "id", "father": "father", "mother": "mother", "sex": "sex",
                    "outcome": "outcome", "adopted": "adopted", "paths": ["person.half-sibling",
                    "person.stepsibling", "person.stepfather", "adopted-woman.sibling"]})",
                {{"d", people.table()}});
            const auto check = [&](const char* what, const char* path, double truth) {
              findings.interval(what, report,
                                intervalOf(report.table("correlations"), {{"path", path}}), truth);
            };
            check("Half-siblings", "person.half-sibling", kGenes / 4 + kHome);
            check("Stepsiblings", "person.stepsibling", kHome);
            check("Child and stepfather", "person.stepfather", 0);
            check("Adoptive siblings", "adopted-woman.sibling", kHome);
          }};
}

Report countPopulation(int people, const char* paths, Random& random) {
  const std::string options = fmt::format(
      R"({{"seed": {}, "people": {}, "remarriage": 0.4, "twins": 0.1, "adoption": 0.1}})",
      1 + random.below(1'000'000), people);
  return runAnalysis(
      "kinship-correlations",
      fmt::format(R"({{"data": "d", "id": "id", "father": "father_id", "mother": "mother_id",
          "spouse": "spouse_id", "sex": "sex", "outcome": "outcome", "twin_pair": "twin_pair",
          "zygosity": "zygosity", "adopted": "adopted", "paths": [{}]}})",
                  paths),
      {{"d", testing::simulated("population", options)}});
}

// One of the rows from `first` on, picked at random, against the table's own column of truths.
void checkSomeRow(Findings& findings, const char* what, const Report& report,
                  const ReportTable& table, std::size_t first, Random& random) {
  const std::vector<Cell>& row = table.rows[first + random.below(table.rows.size() - first)];
  const auto at = [&](const char* column) { return row[table.columnIndex(column)].number(); };
  findings.interval(what, report, {at("low"), at("high")}, at("true"));
}

std::vector<Scenario> pedigreeScenarios() {
  return {twinCorrelations("200 pairs of twins, a fifth of unknown zygosity", 200),
          twinCorrelations("The same with 3,000 pairs", 3000),
          blendedCorrelations("30 blended households", 30),
          blendedCorrelations("400 blended households", 400),
          {"kinship-correlations",
           "One connected pedigree of 6,000 with every kind of kin (simulator)", 400,
           [](Random& random, Findings& findings) {
             const Report report = countPopulation(
                 6000, R"("twin-families", "half-and-step", "adoptive-kin")", random);
             checkSomeRow(findings, "Any twin, half, step or adoptive kinship", report,
                          report.table("correlations"), 0, random);
           }},
          classicalTwinFit("Classical twin model: 3,000 pairs, a fifth of unknown zygosity", 3000),
          {"kinship-fit", "Latent: a pedigree of 40,000 with every kind of kin (simulator)", 60,
           [](Random& random, Findings& findings) {
             Table counted = countPopulation(40'000, R"("close-kin", "in-laws")", random)
                                 .table("correlations")
                                 .toData();
             counted.simulated = true;
             const Report report = runAnalysis(
                 "kinship-fit",
                 R"({"data": "d", "path": "path", "correlation": "correlation", "weight": "weight",
                     "se": "se", "model": "latent", "profile": "none", "starts": 3})",
                 {{"d", counted}});
             constexpr std::size_t kOrdinaryParameters = 13;
             checkSomeRow(findings, "Any parameter of those kin", report,
                          report.table("parameters"), kOrdinaryParameters, random);
           }}};
}

KINSCOPE_AUDIT(pedigreeScenarios)

}  // namespace
}  // namespace kinscope::audit::pedigrees

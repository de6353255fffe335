#include <cmath>

#include "core/project/new_analysis.h"
#include "core/project/project_file.h"
#include "core/project/runner.h"
#include "core/stats/distributions.h"
#include "core/surnames/spelling.h"
#include "core/surnames/surname_model.h"
#include "tests/support/files.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope::surnames {

using namespace testing;

class SurnamesTest : public QObject {
  Q_OBJECT

  static Report link(const Table& census, const std::string& options) {
    return runAnalysis("surname-link",
                       R"({"data": "d", "first_surname": "first_surname", "sex": "sex",
                           "second_surname": "second_surname", "birth_year": "birth_year",
                           "born_from": 1956, "born_to": 1976, )" +
                           options + "}",
                       {{"d", census}});
  }
  static Report fit(const Table& men, const std::string& options = R"("max_size": 15)") {
    return runAnalysis(
        "surname-fit",
        R"({"data": "d", "surname": "surname", "outcome": "outcome", )" + options + "}",
        {{"d", men}});
  }
  static const Table& youngestMen() {
    static const Table kMen = [] {
      const Table people = simulated("population",
                                     R"({"model": "male-line", "people": 1000000, "generations": 7,
 "largest_surname": 100, "new_surnames": true, "parameters": {"beta": 0, "gamma": 0.8}})");
      std::vector<Row> rows;
      for (Row row = 0; row < people.rows(); ++row) {
        if (people.column("generation").numbers()[row] == 7 &&
            people.column("sex").textAt(row) == "M") {
          rows.push_back(row);
        }
      }
      return people.select(rows);
    }();
    return kMen;
  }
  static double parameter(const Report& report, const char* name, const char* column) {
    return cellOf(report.table("parameters"), {{"name", name}}, column);
  }

  // Rows 1 to 8 are four older couples, of which two have the same surnames.
  const Table village_ = tableIn(
      "id,first_surname,second_surname,sex,birth_year,partner,house\n"
      "1,Peña,Ruiz,M,1930,2,1\n2,Gómez,Sanz,F,1932,,1\n"
      "3,PEÑA,ruiz,M,1935,4,2\n4,Díaz,Sanz,F,1950,3,2\n"
      "5,Vega,Cano,M,1930,6,3\n6,Soto,Cano,F,1930,5,3\n"
      "7,Vega,Cano,M,1931,8,4\n8,Soto,Mora,F,1931,7,4\n"
      "9,Vega,Cano,F,1940,0,5\n"
      "10,peña,GOMEZ,M,1960,,1\n11,Peña,Díaz,F,1966,,6\n12,Peña,Díaz,F,1965,,7\n"
      "13,Vega,Soto,M,1960,,8\n14,Pena,Gómez,M,1960,,9\n15,Peña,,M,1960,,10\n16,Peña,Gómez,M,1990,,"
      "11\n");

 private slots:
  void comparesSpellingsByTheStatedRule() {
    const auto same = [](const char* a, const char* b, Ignore ignore) {
      return comparableSurname(a, ignore) == comparableSurname(b, ignore);
    };
    QVERIFY(same(" GÓMEZ\u00a0", "go\u0301mez", Ignore::Case));
    QVERIFY(!same("de la Vega", "delavega", Ignore::Case));
    QVERIFY(same("de la Vega", "De-La-Vega", Ignore::Punctuation));
    QVERIFY(!same("Gómez", "Gomez", Ignore::Punctuation));
    QVERIFY(same("Argüelles", "ARGUELLES", Ignore::Accents));
    QVERIFY(same("Simões", "Simoes", Ignore::Accents));
    QVERIFY(!same("Peña", "Pena", Ignore::Accents));
    QVERIFY(same("PEÑA", "Pena", Ignore::Tilde));
    QVERIFY(comparableSurname(" - ", Ignore::Accents).empty());
  }

  void linksByThePapersRules() {
    for (const char* couples : {R"("id": "id", "partner": "partner")", R"("household": "house")"}) {
      const Report report = link(village_, couples);
      const Table linked = report.table("pedigree").toData();
      CHECK_CELLS(linked.column("link_father"), "17 . 17 . . . . . . 1 3 . . . . . . .");
      CHECK_CELLS(linked.column("link_mother"), "18 . 18 . . . . . . 2 4 . . . . . . .");
      for (const char* miss : {"several-couples", "no-couple", "too-young", "no-surname"}) {
        CHECK_NEAR(cellOf(report.table("matches"), {{"result", miss}}, "people"), 1, 0);
      }
      CHECK_NEAR(report.value("match_rate"), 2.0 / 6, 1e-12);
      CHECK_NEAR(
          cellOf(report.table("selection"), {{"sex", "women"}, {"group", "matched"}}, "mean"), 10,
          0);
      QVERIFY(report.warnings.empty());
    }
    CHECK_NEAR(link(village_, R"("household": "house", "ignore": "tilde")").value("matched"), 3, 0);
    CHECK_NEAR(link(village_, R"("household": "house", "age_gap": 15)").value("matched"), 3, 0);
  }

  void saysWhyItCannotLink() {
    Table nameless = village_;
    nameless.set(Column::text("second_surname", std::vector<std::string>(village_.rows(), "Ruiz")));
    CHECK_CONTAINS(warningsOf(link(nameless, R"("id": "id", "partner": "partner")")),
                   "“second_surname” is empty or the same");
    CHECK_ERROR(link(village_, R"("id": "id")"), "partner’s id");
    CHECK_ERROR(link(village_, R"("partner": "partner")"), "person’s id");
    CHECK_ERROR(link(village_, R"("household": "id")"), "are a couple");
    CHECK_ERROR(link(village_, R"("id": "house", "partner": "partner")"), "Rows 1 and 2 both have");
    Table crowded = village_;
    std::vector<double> houses(village_.rows(), 1);
    houses[0] = houses[1] = 2;
    crowded.set(Column::numeric("house", houses));
    CHECK_CONTAINS(warningsOf(link(crowded, R"("household": "house")")),
                   "in rows 3, 4, 5, 6, 7 and 2 more");
  }

  void recoversTheTrueParentsOfASimulatedCensus() {
    const std::string options = R"("id": "id", "partner": "partner_id", "outcome": "outcome",
        "true_father": "true_father_id", "true_mother": "true_mother_id")";
    // With nobody absent, a child's own parents always have its surnames, so no link can be wrong.
    const Report complete = link(simulated("population", R"({"absent": 0})", 1), options);
    CHECK_NEAR(complete.value("error_rate"), 0, 0);
    QVERIFY(complete.value("match_rate") > 0.3);

    const Table census = simulated("population", R"({"absent": 0.15})", 1);
    const Report report = link(census, options);
    const Table linked = report.table("pedigree").toData();
    double made = 0, wrong = 0;
    for (std::size_t row = 0; row < census.rows(); ++row) {
      const double father = linked.column("link_father").numbers()[row];
      if (!(father <= static_cast<double>(census.rows()))) continue;
      ++made;
      wrong += census.column("id").numbers()[static_cast<std::size_t>(father) - 1] !=
               census.column("true_father_id").numbers()[row];
    }
    QVERIFY(wrong > 0 && wrong < 0.15 * made);
    CHECK_NEAR(report.value("error_rate"), wrong / made, 1e-12);
  }

  void leadsFromACensusToCorrelationsAtOneClick() {
    Project project = loadProject(sourceFile("resources/examples/two-surnames.kinscope"));
    Runner runner;
    Progress progress;
    const std::string id = addFollowUp(
        project, "links", runner.run(project, "links", progress).report->followUps.at(0));
    const Outcome counted = runner.run(project, id, progress);
    QVERIFY2(counted.report, counted.message.c_str());
    for (const char* path : {"man.brother", "man.father", "man.father.brother.son"}) {
      const auto at = [&](const char* column) {
        return cellOf(counted.report->table("correlations"), {{"path", path}}, column);
      };
      CHECK_NEAR(at("correlation"), at("true"), 4 * at("se"));
    }
  }

  void validatesAFitToAPedigree() {
    Project project = loadProject(sourceFile("resources/examples/rare-surnames.kinscope"));
    Runner runner;
    Progress progress;
    const ReportTable errors =
        runner.run(project, "surnames", progress).report->table("validation");
    QVERIFY(3 * cellOf(errors, {{"model", "Fit “model”"}}, "rmse") <
            cellOf(errors, {{"model", "direct"}}, "rmse"));
    project.analyses.front().options.set("other_fits", "relatives");
    CHECK_CONTAINS(runner.run(project, "surnames", progress).message, "fits no kinship model");
  }

  // The paper cuts its digits.
  void reproducesTable10() {
    const DegreeProbabilities r = degreeProbabilities({}, 10, 5);
    const std::vector<double> two = {772, 151, 45, 16, 7}, ten = {136, 175, 194, 163, 116};
    for (std::size_t k = 0; k < 5; ++k) {
      CHECK_NEAR(std::floor(1000 * r[2][k]), two[k], 0);
      CHECK_NEAR(std::floor(1000 * r[10][k]), ten[k], 0);
    }
  }

  void probabilitiesEqualTheFullSums() {
    constexpr int kSizes = 700;
    for (const Demography demography : {Demography{0.8, 1.1}, Demography{2.5, 3}}) {
      std::vector<double> direct;
      for (std::size_t k = 0; k < 4; ++k) {
        std::vector<double> next(kSizes);
        for (int n = 1; n < kSizes; ++n) {
          double total = 0;
          for (int s = 1; s < kSizes; ++s) {
            const double mean = demography.growth * s;
            const double q = std::exp(n * std::log(mean) - mean - std::lgamma(n + 1)) *
                             std::pow(s, -demography.power);
            total += q;
            next[n] += k == 0 ? q / s : q * (1 - 1.0 / s) * direct[s];
          }
          next[n] /= total;
        }
        direct = next;
        for (const int n : {2, 40})
          CHECK_NEAR(degreeProbabilities(demography, 40, 4)[n][k], direct[n], 1e-10);
      }
    }
  }

  void estimatesAPlantedPower() {
    std::vector<double> sizes;
    for (int size = 1; size < 1000; ++size) {
      sizes.insert(sizes.end(), std::lround(300'000 * std::pow(size, -3.0)), size);
    }
    CHECK_NEAR(estimatePower(sizes, 15), 3, 0.01);
    CHECK_ERROR(estimatePower(std::vector<double>{1, 1, 99}, 15), "No rare surname");
  }

  void measuresTheVarianceOfSurnameMeans() {
    // The means of size 2 are 2, 5 and 11.
    const Report report =
        fit(tableIn("surname,outcome\nAb,1\n\" ab "
                    "\",3\nÉc,4\néC,6\nEc,9\nDe,10\nde,12\nde,\n,3\nFg,1\nFg,1\nFg,2\n"));
    CHECK_NEAR(cellOf(report.table("variances"), {{"size", 2}}, "surnames"), 3, 0);
    CHECK_NEAR(cellOf(report.table("variances"), {{"size", 2}}, "observed"), 21, 1e-12);
    QVERIFY(isMissing(cellOf(report.table("variances"), {{"size", 3}}, "observed")));
    CHECK_CONTAINS(warningsOf(report), "fewer moments (1)");
    QVERIFY(isMissing(parameter(report, "gamma", "estimate")));
    QVERIFY(isMissing(cellOf(report.table("correlations"), {{"path", "man.father"}}, "predicted")));
    CHECK_ERROR(fit(tableIn("surname,outcome\na,1\nb,2\nb,3\n")), "no variance to fit");
    CHECK_ERROR(fit(tableIn("surname,outcome\na,1\na,1\nb,1\nb,1\n")), "no variance to explain");
  }

  // With beta = 0, brothers have gamma^2 Var(z) + Var(x), and degree k has gamma^2k Var(z).
  void predictsTheVariancesOfOtherParameters() {
    const Report report = fit(youngestMen(), R"("max_degree": 2,
        "other_parameters": {"gamma": 0.8, "var_z": 0.5, "var_x": 0.1})");
    const std::vector<double> r = degreeProbabilities({}, 4, 2)[4];
    const double share = 0.25 + 0.75 * (r[0] * (0.64 * 0.5 + 0.1) + r[1] * 0.64 * 0.64 * 0.5);
    CHECK_NEAR(cellOf(report.table("variances"), {{"size", 4}}, "other"),
               share * report.value("variance"), 1e-10);
    QVERIFY(report.figure("validation").panels.front().layers.size() == 3);
    CHECK_CONTAINS(warningsOf(report), "barely identified");
    CHECK_ERROR(fit(youngestMen(), R"("other_parameters": {"var_z": 6.6})"), "shares");
  }

  // The simulator knows nothing of the probabilities: it only lets surnames pass from father to
  // son.
  void predictsTheVariancesOfASimulatedPopulation() {
    const ReportTable variances = fit(youngestMen()).table("variances");
    double squares = 0;
    for (int size = 2; size <= 15; ++size) {
      const auto at = [&](const char* column) {
        return cellOf(variances, {{"size", size}}, column);
      };
      squares += std::pow(at("observed") / at("true") - 1, 2) * (at("surnames") - 1) / 2;
    }
    QVERIFY(chiSquaredPValue(squares, 14) > 0.01);
  }

  void meetsKnownCorrelationsAndFindsThePersistence() {
    const std::string known = R"("brother_correlation": 0.406, "father_son_correlation": 0.32)";
    const Report free = fit(youngestMen(), known);
    CHECK_NEAR(cellOf(free.table("correlations"), {{"path", "man.brother"}}, "predicted"), 0.406,
               1e-6);
    CHECK_NEAR(cellOf(free.table("correlations"), {{"path", "man.father"}}, "predicted"), 0.32,
               1e-6);
    CHECK_NEAR(cellOf(free.table("correlations"), {{"path", "man.brother"}}, "true"), 0.406, 1e-6);
    CHECK_CONTAINS(warningsOf(free), "Fix β");

    const Report report = fit(youngestMen(), known + R"(, "fixed": {"beta": 0})");
    CHECK_NEAR(parameter(report, "gamma", "se"), 0, 0.05);
    CHECK_NEAR(parameter(report, "gamma", "estimate"), 0.8, 3 * parameter(report, "gamma", "se"));
    const double width = parameter(report, "gamma", "high") - parameter(report, "gamma", "low");
    CHECK_NEAR(width / parameter(report, "gamma", "se"), 2 * 1.96, 0.8);
    QVERIFY(report.warnings.empty());
    CHECK_ERROR(fit(youngestMen(), R"("brother_correlation": 0.1, "father_son_correlation": 0.8)"),
                "No male-line model");
  }
};

KINSCOPE_SUITE(SurnamesTest)

}  // namespace kinscope::surnames

#include "surnames_test.moc"

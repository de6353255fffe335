#include "core/base/parallel.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/prediction.h"
#include "core/project/typed_edits.h"
#include "core/project/typed_table.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

class KinshipFitTest : public QObject {
  Q_OBJECT

  const Table men_ = exampleData("cantabria_male_line.csv");
  const Table both_ = exampleData("cantabria_both_sexes.csv");

  static Report fit(const Table& table, const std::string& options = R"("starts": 12)") {
    return runAnalysis(
        "kinship-fit",
        R"({"data": "d", "path": "path", "correlation": "correlation", )" + options + "}",
        {{"d", table}});
  }
  Report fitMen(const std::string& more = {}) const {
    return fit(men_, R"("weight": "families", "sd_male": 3.705)" + more);
  }
  static Report fitRows(const std::string& rows, const std::string& more = {}) {
    return fit(tableIn("path,correlation,w\n" + rows), R"("weight": "w")" + more);
  }
  static double parameter(const Report& report, const char* name, const char* column = "estimate") {
    return cellOf(report.table("parameters"), {{"name", name}}, column);
  }
  static double predicted(const Report& report, const char* path) {
    return cellOf(report.table("fit"), {{"path", path}}, "predicted");
  }
  static Table pasted(const char* text) {
    TypedSource typed{{"k", "r", "n"}};
    pasteTypedCells(typed, 0, 0, text);
    return typedTable(typed);
  }

 private slots:
  void reproducesTables3To6() {
    const Report full = fitMen();
    QCOMPARE(parameter(full, "beta"), 0);
    CHECK_NEAR(parameter(full, "gamma"), 0.790, 5e-4);
    CHECK_NEAR(parameter(full, "var_z"), 6.586, 1e-3);
    CHECK_NEAR(parameter(full, "var_x"), 2.303, 1e-3);
    CHECK_NEAR(full.value("grandfather"), 0.299, 6e-4);
    CHECK_NEAR(cellOf(full.table("fit"), {{"path", "man.father.brother"}}, "error_percent"), 1.859,
               0.01);
    CHECK_NEAR(cellOf(full.table("decomposition"), {{"component", "latent"}}, "men"), 0.480, 5e-4);
    CHECK_NEAR(cellOf(full.table("decomposition"), {{"component", "individual"}}, "men"), 1 - 0.648,
               6e-4);
    CHECK_NEAR(predicted(fitMen(R"(, "fixed": {"var_x": 0})"), "man.father.brother.son"), 0.313,
               6e-4);
    CHECK_NEAR(
        predicted(fitMen(R"(, "fixed": {"var_z": 0, "gamma": 0})"), "man.father.brother.son"),
        0.070, 6e-4);
  }

  void reproducesTables12And13() {
    const Report report =
        fit(both_, R"("weight": "pairs", "pairs": "pairs", "model": "assortative", )"
                   R"("sd_male": 3.705, "sd_female": 3.711)");
    CHECK_NEAR(parameter(report, "gamma_m"), 0.801, 0.005);
    CHECK_NEAR(parameter(report, "r"), 0.976, 0.005);
    for (std::size_t row = 0; row < both_.rows(); ++row) {
      CHECK_NEAR(predicted(report, both_.column("path").textAt(row).c_str()),
                 both_.column("published_prediction").numbers()[row], 0.0015);
    }
    CHECK_CONTAINS(warningsOf(report), "say little about");
  }

  void warnsOfSpousesWhoWouldHaveToBeTheSame() {
    const Table flat = tableIn(
        "path,correlation\nman.father,0.4\nman.brother,0.45\nman.father.father,0.39\n"
        "man.father.brother,0.39\nman.father.brother.son,0.38\n");
    CHECK_CONTAINS(warningsOf(fit(flat, R"("model": "genetic")")), "perfectly correlated");
    QCOMPARE(warningsOf(fit(both_, R"("model": "genetic")")).find("perfectly"), std::string::npos);
  }

  void namesTheRowOrParameterAtFault() {
    CHECK_ERROR(fitRows("brothers,0.4,1\nuncle,-1.2,1\n"), "Row 2 of “d”: The correlation");
    CHECK_ERROR(fitRows("brothers,0.4,-1\n"), "Row 1 of “d”: The weight");
    CHECK_ERROR(fitRows("brothers,0.4,1\nuncle,0.2,\n"), "Row 2 of “d”: The weight");
    CHECK_ERROR(fitRows("brothers,0.4,0\n"), "no correlation to fit");
    CHECK_ERROR(fit(both_, R"("model": "male-line")"), "Row 1 of “d”: “man.wife” involves a woman");
    CHECK_ERROR(fitRows("man.wife.brother,0.3,1\n", R"(, "model": "assortative")"), "“general”");
    CHECK_ERROR(fitMen(R"(, "fixed": {"var_z": 10, "var_x": 10})"), "var_x = 10 and var_z = 10");
    CHECK_ERROR(fitMen(R"(, "fixed": {"var_z": -1})"), "var_z is -1");
    CHECK_ERROR(fitMen(R"(, "fixed": {"gama": 1})"), "Did you mean “gamma”?");
    CHECK_ERROR(fitMen(R"(, "lower": {"gamma": 0.9}, "upper": {"gamma": 0.5})"), "bound of gamma");
    CHECK_ERROR(fitMen(R"(, "hold_out": "second cousins")"), "No row has the kinship");
    CHECK_ERROR(fitMen(R"(, "resampling": "bootstrap")"), "need the people");
    CHECK_ERROR(fit(both_, R"("sd_male": 3.7)"), "Give both");
    CHECK_ERROR(
        fit(both_, R"("model": "latent", "fixed": {"var_x_m": 0.1, "var_x_f": 0.1, "cov_x": 0.2})"),
        "cov_x is larger");
  }

  void givesNoEstimateThatTheMomentsLeaveOpen() {
    const Report report = fitRows("brothers,0.46,1\nman.father,0.38,1\n");
    CHECK_CONTAINS(warningsOf(report), "fewer moments (2) than free parameters (4)");
    QVERIFY(isMissing(parameter(report, "gamma")) && isMissing(parameter(report, "gamma", "se")));
    CHECK_NEAR(predicted(report, "brothers"), 0.46, 1e-8);
  }

  void tellsOfASecondSolution() {
    // Five moments and five parameters: the Jacobian has full rank, but there are two roots.
    const kinship::Calibration truth{{kinship::Model::MaleLine}, {0.26, 0.8, 0.566, 0.043, 0.019}};
    std::string rows;
    for (const char* name : {"brothers", "parents", "grandparents", "uncle", "cousins"}) {
      rows += fmt::format("{},{},1\n", name, predict(truth, {kinship::parseKinship(name)})[0]);
    }
    CHECK_CONTAINS(warningsOf(fitRows(rows, R"(, "free_var_e": true)")), "is not unique");
  }

  void rowsThatAreHeldOutOrEmptyAreOnlyPredicted() {
    const std::string rows =
        "brothers,0.467,1\nman.father,0.379,1\nuncle,0.232,1\nfirst cousins,0.196,1\n";
    const Report plain = fitRows(rows);
    const Report more = fitRows(rows + "man.father.father,0.9,5\nsecond cousins,,\n",
                                R"(, "hold_out": ["grandparents"])");
    CHECK_NEAR(parameter(more, "gamma"), parameter(plain, "gamma"), 1e-6);
    CHECK_NEAR(more.value("held_out_rmse"), 0.9 - plain.value("grandfather"), 1e-6);
    CHECK_NEAR(predicted(more, "second cousins"),
               predicted(plain, "first cousins") * std::pow(parameter(plain, "gamma"), 2), 1e-6);
  }

  void theProfileIsLeastAtTheEstimate() {
    const Report report = fitMen();
    for (const auto& row : report.table("profile").rows) {
      QVERIFY(!(row[1].number() < report.value("rmse") - 1e-9));
    }
    CHECK_NEAR(cellOf(report.table("profile"), {{"value", 0.5}}, "rmse"),
               fitMen(R"(, "fixed": {"gamma": 0.5})").value("rmse"), 1e-7);
  }

  void refitsDoNotDependOnTheThreads() {
    const auto spread = [&] {
      const Report report = fitMen(R"(, "resampling": "perturbation", "replications": 40)");
      return cellOf(report.table("refit_parameters"), {{"name", "gamma"}}, "sd");
    };
    double alone = 0;
    withThreads(1, [&] { alone = spread(); });
    QVERIFY(alone > 0.01 && alone == spread());
  }

  void refitsFromPeopleAgreeWithTheJackknife() {
    const Report counted = runAnalysis(
        "kinship-correlations",
        R"({"data": "d", "id": "id", "father": "father_id", "mother": "mother_id", "sex": "sex", )"
        R"("outcome": "outcome", "paths": "in-laws"})",
        {{"d", simulated("population", R"({"people": 60000, "model": "latent"})")}});
    Table table = counted.table("correlations").toData();
    table.simulated = true;
    const auto refitted = [&](const char* kind) {
      return fit(table, fmt::format(R"("weight": "families", "resampling": "{}")", kind));
    };
    const Report subsamples = refitted("subsamples"), bootstrap = refitted("bootstrap");
    for (const char* name : {"gamma_m", "var_z_f", "rho_zm_zf"}) {
      const double jackknife = parameter(subsamples, name, "se");
      CHECK_NEAR(parameter(bootstrap, name, "se") / jackknife, 1, 0.2);
      CHECK_NEAR(cellOf(subsamples.table("refit_parameters"), {{"name", name}}, "sd") / jackknife,
                 std::sqrt(1 / 0.75 - 1), 0.12);
      CHECK_NEAR(parameter(bootstrap, name), parameter(bootstrap, name, "true"), 3 * jackknife);
    }
    const Report people = fit(
        table,
        R"("weight": "families", "resampling": "subsamples", "subsample_of": "individuals", "replications": 20)");
    const double spread = cellOf(people.table("refit_parameters"), {{"name", "gamma_m"}}, "sd");
    QVERIFY(spread > 0.2 * parameter(people, "gamma_m", "se") &&
            spread < 1.5 * parameter(people, "gamma_m", "se"));
    CHECK_CONTAINS(people.table("refit_parameters").title, "subsamples of individuals");
    // Once a correlation is changed, the people no longer stand behind it.
    table.set(Column::numeric("correlation", std::vector(table.rows(), 0.2)));
    CHECK_ERROR(refitted("bootstrap"), "need the people");
  }

  void distantInLawsRejectTheGeneticModel() {
    const Table table = simulated("kinship-moments");
    const Report latent = fit(table, R"("pairs": "pairs", "compare": ["genetic", "male-line"])");
    QVERIFY(cellOf(latent.table("models"), {{"model", "genetic"}}, "rmse") >
            4 * latent.value("rmse"));
    CHECK_CONTAINS(warningsOf(latent), "male-line model is left out");
    QVERIFY(warningsOf(latent).find("misses") == std::string::npos);
    CHECK_NEAR(parameter(latent, "rho_zm_zf"), 0.85, 3 * parameter(latent, "rho_zm_zf", "se"));
    CHECK_NEAR(cellOf(latent.table("closed_form"), {{"name", "rho_zm_zf"}}, "closed_form"), 0.85,
               0.04);
    QCOMPARE(latent.value("male_line_form"), 1);
    CHECK_CONTAINS(warningsOf(fit(table, R"("pairs": "pairs", "model": "genetic")")), "misses");
  }

  void everyModelCanBeSimulatedAndFitted() {
    for (const std::string model :
         {"male-line", "assortative", "general", "latent", "genetic", "two-factor"}) {
      const std::string option = fmt::format(R"("model": "{}")", model);
      const Report report = fit(simulated("kinship-moments", "{" + option + "}"), option);
      QVERIFY2(report.value("rmse") < 1.2 / std::sqrt(50000), model.c_str());
      double total = 0;
      for (const auto& row : report.table("decomposition").rows) total += row[1].number();
      CHECK_NEAR(total, 1, 1e-9);
    }
    CHECK_ERROR(simulated("kinship-moments", R"({"parameters": {"var_z": 0.99}})"), "var_z_m");
  }

  void warnsOfUnusualFixedValuesAndAbsentErrors() {
    const std::string steep = R"(, "fixed": {"gamma": 1.2})";
    CHECK_CONTAINS(warningsOf(fitMen(steep)), "outside the default bounds: gamma = 1.2");
    QVERIFY(warningsOf(fitMen(steep + R"(, "upper": {"gamma": 2})")).find("default bounds") ==
            std::string::npos);
    const Report exact =
        fitRows("man.father,0.3,1\n", R"(, "fixed": {"beta": 0, "var_z": 0.5, "var_x": 0})");
    CHECK_NEAR(parameter(exact, "gamma"), 0.6, 1e-8);
    CHECK_CONTAINS(warningsOf(exact), "There are no standard errors");
  }

  void drawsThePickedKinship() {
    const Figure tree = fitMen(R"(, "kinship": "man.mother.brother.wife")").figure("kinship");
    std::string people;
    for (const Layer& layer : tree.panels.front().layers) {
      const auto* label = std::get_if<Annotation>(&layer);
      if (label != nullptr) people += fmt::format("{} {},{}; ", label->text, label->x, label->y);
    }
    QCOMPARE(people, "man 0,0; mother 0,1; brother 1,1; wife 2,1; ");
  }

  void readsWhatIsPasted() {
    const std::string cells = "k: 'brothers' 'first cousins' | r: 0.467 -0.2 | n: 11109 54";
    for (const char* text : {"brothers\t0.467\t11,109\r\nfirst cousins\t−0.2\t54\r\n",
                             "brothers;0,467;11.109\nfirst cousins;-0,2;54",
                             "brothers, 0.467, 11109\n\"first cousins\", -0.2, 54\n",
                             "brothers,0.467,11109\nfirst cousins,-0.2,54\n",
                             "k r n\nbrothers 0.467 11109\nfirst cousins -0.2 54\n\n"}) {
      CHECK_CELLS(pasted(text), cells);
    }
    CHECK_CELLS(pasted("path\trho\nuncle\t0.2"), "path: 'uncle' | rho: 0.2");
    CHECK_CELLS(pasted("Cousins, male line"), "k: 'Cousins, male line' | r: . | n: .");
    CHECK_CELLS(pasted("uncle\t\naunt\t0.2").column("k"), "'uncle' 'aunt'");
    CHECK_CELLS(pasted("0,25\n0,5").column("k"), "0.25 0.5");
    std::string tall;
    for (int row = 0; row < 1001; ++row) tall += "uncle\t0.2\n";
    CHECK_ERROR(pasted(tall.c_str()), "at most 1,000 rows");
  }
};

KINSCOPE_SUITE(KinshipFitTest)

}  // namespace kinscope

#include "kinship_fit_test.moc"

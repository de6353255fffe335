#include <cmath>

#include "core/project/lesson_controls.h"
#include "core/project/parameters.h"
#include "core/project/project_file.h"
#include "core/project/runner.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

// The lesson's estimates against their probability limits, which its text quotes.
class LifeCycleTest : public QObject {
  Q_OBJECT

  static double limitOf(double sonAge, double fatherAge, int years, double persistence) {
    double noise = 0;
    for (int i = 0; i < years; ++i) {
      for (int j = 0; j < years; ++j)
        noise += 0.45 * 0.45 * std::pow(persistence, std::abs(i - j)) / years / years;
    }
    const double son = 1 + (sonAge - 40) / 30,
                 father = 1 + (fatherAge + (years % 2 - 1) / 2.0 - 40) / 30;
    return 0.5 * son * father * 0.25 / (father * father * 0.25 + noise);
  }

  static Project lesson() {
    return loadProject(testing::sourceFile("resources/lessons/7-life-cycle.kinscope"));
  }

 private slots:
  void estimatesFollowTheirLimits() {
    Project project = lesson();
    std::get<SimulationSource>(project.data[0].source).options.set("n", 12'000);
    Runner runner;
    Progress progress;
    for (const std::string id : {"years", "son-age", "father-age"}) {
      if (id != "years") setParameter(project, "years", 15);
      const Outcome outcome = runner.run(project, id, progress);
      QVERIFY2(outcome.report, outcome.message.c_str());
      QVERIFY(outcome.report->warnings.empty());
      QCOMPARE(std::get<Rule>(outcome.report->figure("comparison").panels[0].layers.back()).value,
               0.5);
      const Table rows = outcome.report->table("coefficients").toData();
      for (std::size_t row = 0; row < rows.rows(); row += 2) {
        const int at = std::stoi(rows.column("variant").textAt(row));
        const double limit = limitOf(id == "son-age" ? at : 40, id == "father-age" ? at : 40,
                                     id == "years" ? at : 15, 0.5);
        CHECK_NEAR(rows.column("estimate").numbers()[row], limit,
                   3.5 * rows.column("se").numbers()[row]);
      }
    }
  }

  void theAnswersQuoteThoseLimits() {
    CHECK_NEAR(limitOf(40, 40, 1, 0.5), 0.28, 0.005);
    CHECK_NEAR(limitOf(40, 40, 5, 0.5), 0.37, 0.005);
    CHECK_NEAR(limitOf(40, 40, 15, 0.9), 0.33, 0.005);
    QVERIFY(limitOf(40, 40, 15, 0.9) < limitOf(40, 40, 3, 0));
    CHECK_NEAR(limitOf(44, 40, 15, 0.5), 0.5, 0.01);
    CHECK_NEAR(limitOf(28, 48, 1, 0.5), 0.16, 0.005);
  }

  void aSliderMovesAParameter() {
    Project project = parseProject(projectText(lesson(), {}), {});
    const StepControl years = stepControls(project, project.lesson[2], {}).at(0);
    QVERIFY(years.whole && years.setting.value == 1 && years.setting.max == 15);
    moveControl(project, years, 7);
    QCOMPARE(project.data[0].parameters.at("years"), 7.0);
    project.data[0].parameters.erase("years");
    CHECK_ERROR(stepControls(project, project.lesson[2], {}), "not a parameter");
  }
};

KINSCOPE_SUITE(LifeCycleTest)

}  // namespace kinscope

#include "life_cycle_test.moc"

#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/report/report.h"
#include "core/stats/inference.h"
#include "core/stats/random.h"

// The audit simulates how often each interval covers and each test rejects. A file of this folder
// lists the scenarios of one area:
//
//   std::vector<Scenario> meanScenarios() {
//     return {{"mean", "30 skewed rows", 1000, [](Random& random, Findings& findings) {
//                const Report report = testing::runAnalysis("mean", "{...}", {{"d",
//                draw(random)}}); findings.interval("Mean", report,
//                intervalOf(report.table("means"), {}), 1.0);
//              }}};
//   }
//   KINSCOPE_AUDIT(meanScenarios)
//
// `audit [--quick] [KIND...]` prints the table of docs/audit.md. Draws run on several threads.
namespace kinscope::audit {

// What one simulated data set showed. `what` names a row of the table. A result with a warning
// counts as flagged; so does one that is left empty.
class Findings {
 public:
  enum class Kind { Coverage, Size, Power };
  struct Finding {
    std::string what;
    Kind kind = Kind::Coverage;
    bool shown = true;
    bool hit = false;  // covered, or rejected
    bool warned = false;
  };

  // Of a 95% interval, and of any other 95% set or band.
  void interval(std::string what, const Report& report, Interval interval, double truth);
  void covers(std::string what, const Report& report, bool covered);
  // Of a 5% test whose null is true, and of one whose null is false.
  void size(std::string what, const Report& report, double p);
  void power(std::string what, const Report& report, double p);

  const std::vector<Finding>& all() const { return findings_; }

 private:
  std::vector<Finding> findings_;
};

struct Scenario {
  std::string kind;    // of the analysis
  std::string design;  // "2,000 sons, four per father"
  int draws = 1000;    // a tenth of them, and at least 20, with --quick
  // A draw that throws an Error counts as one that showed nothing.
  std::function<void(Random&, Findings&)> run;
};

// The columns "low" and "high" of the first row that has each of `where`'s values.
Interval intervalOf(const ReportTable& table, const Fields& where);

// Numeric columns as a table.
Table tableOf(const std::vector<std::pair<std::string, std::vector<double>>>& columns);

using ScenarioList = std::vector<Scenario> (*)();
bool registerScenarios(ScenarioList list);
std::vector<Scenario> allScenarios();

}  // namespace kinscope::audit

#define KINSCOPE_AUDIT(list) \
  const bool list##Registered = ::kinscope::audit::registerScenarios(list);

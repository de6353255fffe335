#include "tests/core/study/specimens.h"
#include "tests/support/run_analysis.h"

namespace kinscope::testing {
namespace {

std::vector<Specimen> mobilitySpecimens() {
  using Tables = std::map<std::string, Table>;
  const auto linked = [] { return Tables{{"d", simulated("incomes", R"({"n": 1500})")}}; };
  const auto apart = [] {
    return Tables{{"d", simulated("incomes", R"({"n": 1500})", 1)},
                  {"men", simulated("incomes", R"({"n": 1500})", 2)}};
  };
  const std::string curve = R"({"data": "d", "outcome": "son_log_income",
      "regressors": "father_log_income", "by": "father_schooling", "bandwidth": 3, "at": [10, 12])";
  return {{"mobility-summary",
           R"({"data": "d", "child": "son_log_income", "parent": "father_log_income",
               "group": "father_schooling > 11"})",
           linked},
          {"mobility-summary",
           R"j({"data": "d", "child": "son_log_income", "parent": "father_schooling",
               "log": true, "quantiles": 3})j",
           linked},
          {"mobility-table",
           R"j({"data": "d", "origin": "(father_log_income > 9.7) + (father_log_income > 10.3)",
               "destination": "(son_log_income > 9.7) + (son_log_income > 10.3)",
               "layer": "father_schooling > 11"})j",
           linked},
          {"two-sample-iv",
           R"({"data": "d", "regressor_data": "men", "outcome": "son_log_income",
               "endogenous": "father_log_income", "instruments": "father_occupation"})",
           apart},
          {"mobility-curve", curve + "}", linked},
          {"mobility-curve",
           curve + R"(, "regressor_data": "men", "instruments": "father_occupation"})", apart}};
}
KINSCOPE_SPECIMENS(mobilitySpecimens)

}  // namespace
}  // namespace kinscope::testing

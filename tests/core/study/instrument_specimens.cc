#include "tests/core/study/specimens.h"
#include "tests/support/run_analysis.h"

namespace kinscope::testing {
namespace {

// The model of both parents has no formula for its errors, so instrument_layer_test.cc tries it.
std::vector<Specimen> instrumentSpecimens() {
  const auto mothers = [] {
    return std::map<std::string, Table>{
        {"d", simulated("mothers", R"({"n": 5000, "monozygotic_rate": 0.1, "dizygotic_rate": 0.15,
                                       "selection": 1})")}};
  };
  const auto families = [] {
    return std::map<std::string, Table>{{"d", simulated("uncles", R"({"n": 2000})")}};
  };
  return {{"twin-iv", R"({"data": "d", "outcome": "log_earnings", "treatment": "children",
              "twins": "twins", "same_sex": "same_sex", "controls": ["age", "schooling"],
              "placebos": ["earlier_earnings"], "same_sex_siblings": "same_sex_siblings"})",
           mothers},
          {"twin-rates", R"({"data": "d", "twins": "twins", "first_sex": "first_sex",
              "second_sex": "second_sex", "zygosity": "zygosity", "group": "same_sex_siblings"})",
           mothers},
          {"uncle-iv", R"({"data": "d", "outcome": "son", "traits": [{"father": "father",
              "paternal_uncle": "paternal_uncle", "reliability": 0.7}]})",
           families}};
}
KINSCOPE_SPECIMENS(instrumentSpecimens)

}  // namespace
}  // namespace kinscope::testing

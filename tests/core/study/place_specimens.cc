#include "tests/core/study/specimens.h"
#include "tests/support/run_analysis.h"

namespace kinscope::testing {
namespace {

std::vector<Specimen> placeSpecimens() {
  const auto towns = [] {
    return std::map<std::string, Table>{
        {"d", simulated("places", R"({"places": 8, "size": 200, "size_spread": 0.3})")}};
  };
  return {{"mobility-places",
           R"({"data": "d", "place": "place", "child": "child_income", "parent": "parent_income"})",
           towns}};
}
KINSCOPE_SPECIMENS(placeSpecimens)

}  // namespace
}  // namespace kinscope::testing

#include "tests/core/study/specimens.h"

#include "tests/support/run_analysis.h"

namespace kinscope::testing {
namespace {

std::vector<SpecimenList>& specimenLists() {
  static std::vector<SpecimenList> lists;
  return lists;
}

std::vector<Specimen> regressionSpecimens() {
  const auto women = [] {
    return std::map<std::string, Table>{{"d", exampleData("psid1976.csv")}};
  };
  return {{"describe", R"({"data": "d", "variables": ["education", "wage", "city"], "by": "college",
              "frequencies": "youngkids", "correlations": true, "side_by_side": true})",
           women},
          {"regression",
           R"({"data": "d", "outcome": "education", "controls": ["feducation", "city"]})", women},
          {"regression", R"({"data": "d", "outcome": "heducation", "endogenous": "education",
              "instruments": ["feducation", "meducation"], "absorb": "city"})",
           women}};
}
KINSCOPE_SPECIMENS(regressionSpecimens)

}  // namespace

bool registerSpecimens(SpecimenList list) {
  specimenLists().push_back(list);
  return true;
}

std::vector<Specimen> allSpecimens() {
  std::vector<Specimen> all;
  for (const SpecimenList list : specimenLists()) {
    for (Specimen& specimen : list()) all.push_back(std::move(specimen));
  }
  return all;
}

}  // namespace kinscope::testing

#include "tests/core/study/specimens.h"
#include "tests/support/nested_rows.h"

namespace kinscope::testing {
namespace {

std::vector<Specimen> siblingSpecimens() {
  const auto families = [] {
    Random random(1);
    return std::map<std::string, Table>{{"d", nestedRows({.levels = {{600, 0.4}}}, random)}};
  };
  return {{.kind = "sibling-correlation",
           .options = R"({"data": "d", "outcome": "y", "levels": ["level1"], "controls": ["x"]})",
           .data = families,
           .groups = "level1"}};
}
KINSCOPE_SPECIMENS(siblingSpecimens)

}  // namespace
}  // namespace kinscope::testing

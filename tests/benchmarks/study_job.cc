#include <cmath>

#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/project/json_text.h"
#include "tests/benchmarks/register_file.h"

// Groups and a bootstrap, each against the one pooled regression that it repeats.
namespace kinscope::bench {
namespace {

// There are 500 groups, whose rows and families lie all over the file.
constexpr std::string_view kStudyProject = R"({{
  "format": 1,
  "data": {{"register": {{"path": "register.csv", "computed": [
    {{"name": "group", "formula": "mod(c7, 10) * 50 + c8"}}]}}}},
  "analyses": [{{"id": "it", "kind": "regression", {} "options": {{
    "data": "register", "outcome": "y", "cluster": "family",
    "controls": ["x", "z", "c1", "c2", "c3", "c4", "c5", "c6", "c7"]}}}}]
}})";

// The first slope of x, and the logarithm of its error.
Answers firstSlope(const std::string& output) {
  TreeValue json = parseJson(output);
  for (const char* key : {"analyses", "it", "tables", "coefficients"}) {
    json = TreeValue((*json.fields())[key]);
  }
  const Fields& cells = *json.list()->front().fields();
  return {*cells["estimate"].number(), std::log(*cells["se"].number())};
}

Measurement runWith(const Setting& setting, const std::string& keys, int runs = 5) {
  registerFile(setting);
  const std::filesystem::path project = setting.folder / "study.kinscope";
  writeAtomically(project, fmt::format(kStudyProject, keys));
  return measureProgram(runs, {kinscopeProgram(), "run", project, "--json"}, firstSlope);
}

Comparison manyGroups(const Setting& setting) {
  Measurement pooled = runWith(setting, "");
  pooled.answers = runWith(setting, R"("where": "group == 1940",)", 1).answers;
  return {withCommas(kRegisterRows * setting.scale) + " rows, 500 groups",
          runWith(setting, R"("split": ["group"],)"), pooled};
}

Comparison manyDraws(const Setting& setting) {
  return {withCommas(kRegisterRows * setting.scale) + " rows, 999 draws",
          runWith(setting, R"("resample": {"draws": 999},)", 3), runWith(setting, "")};
}

const bool kGroupsAdded =
    addJob({"groups", "A regression for each group", "The pooled run", 0.5, 1e-12, manyGroups});
const bool kBootstrapAdded =
    addJob({"bootstrap", "A clustered bootstrap", "The run with none", 0.05, 0.01, manyDraws});

}  // namespace
}  // namespace kinscope::bench

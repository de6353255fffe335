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

// The slope of x and the logarithm of its error; of several groups, their precision-weighted mean.
Answers pooledSlope(const std::string& output) {
  TreeValue json = parseJson(output);
  for (const char* key : {"analyses", "it", "tables", "coefficients"}) {
    json = TreeValue((*json.fields())[key]);
  }
  double sum = 0, precision = 0;
  for (const TreeValue& row : *json.list()) {
    const Fields& cells = *row.fields();
    if (cells["term"] != TreeValue("x")) continue;
    const double weight = std::pow(*cells["se"].number(), -2);
    sum += weight * *cells["estimate"].number();
    precision += weight;
  }
  return {sum / precision, -std::log(precision) / 2};
}

Comparison againstPooled(const Setting& setting, const std::string& keys, const std::string& size) {
  registerFile(setting);
  const std::filesystem::path project = setting.folder / "study.kinscope";
  const auto run = [&](const std::string& with) {
    writeAtomically(project, fmt::format(kStudyProject, with));
    return measureProgram(3, {kinscopeProgram(), "run", project, "--json"}, pooledSlope);
  };
  return {fmt::format("{} rows, {}", withCommas(kRegisterRows * setting.scale), size), run(keys),
          run("")};
}

const bool kGroupsAdded =
    addJob({"groups", "A regression for each group", "The pooled run", 0.5, 0.01,
            [](const Setting& setting) {
              return againstPooled(setting, R"("split": ["group"],)", "500 groups");
            }});

const bool kBootstrapAdded =
    addJob({"bootstrap", "A clustered bootstrap", "The run with none", 0.05, 0.01,
            [](const Setting& setting) {
              return againstPooled(setting, R"("resample": {"draws": 999},)", "999 draws");
            }});

}  // namespace
}  // namespace kinscope::bench

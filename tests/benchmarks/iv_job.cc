#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/project/json_text.h"
#include "tests/benchmarks/register_file.h"

namespace kinscope::bench {
namespace {

constexpr std::string_view kIvProject = R"({
  "format": 1,
  "data": {"register": {"path": "register.csv"}},
  "analyses": [{"id": "iv", "kind": "regression", "options": {
    "data": "register", "outcome": "y", "endogenous": ["x"], "instruments": ["z"],
    "controls": ["c1", "c2", "c3", "c4", "c5", "c6", "c7", "c8"], "cluster": "family"}}]
})";

constexpr std::string_view kIvreg = R"(
suppressMessages({library(data.table); library(AER)})
register <- fread(args[1], nThread = 2)
fit <- ivreg(y ~ x + c1 + c2 + c3 + c4 + c5 + c6 + c7 + c8 |
                 z + c1 + c2 + c3 + c4 + c5 + c6 + c7 + c8, data = register)
errors <- sqrt(diag(vcovCL(fit, cluster = register$family, type = "HC1")))
report(NA, rbind(coef(fit), coef(fit) / errors)[, c(2:10, 1)])
)";

Answers estimatesAndTs(const std::string& output) {
  TreeValue json = parseJson(output);
  for (const char* key : {"analyses", "iv", "tables", "coefficients"}) {
    json = TreeValue((*json.fields())[key]);
  }
  Answers answers;
  for (const TreeValue& row : json.items()) {
    for (const char* key : {"estimate", "t"}) answers.push_back(*(*row.fields())[key].number());
  }
  return answers;
}

Comparison fileToIv(const Setting& setting) {
  const std::filesystem::path file = registerFile(setting);
  const std::filesystem::path project = setting.folder / "iv.kinscope";
  writeAtomically(project, kIvProject);
  const std::size_t rows = kRegisterRows * setting.scale;
  return {fmt::format("{} rows, {} clusters", withCommas(rows), withCommas(rows / 5)),
          measureProgram(3, {kinscopeProgram(), "run", project, "--json"}, estimatesAndTs),
          setting.runsSlowPeers() ? std::optional(runR(kIvreg, {file})) : std::nullopt,
          2.0 * rows * kRegisterColumns * sizeof(double)};
}

const bool kIvAdded =
    addJob({"iv", "File to clustered 2SLS", "fread, ivreg, vcovCL", 25, 1e-6, fileToIv});

}  // namespace
}  // namespace kinscope::bench

#include <array>

#include "core/base/text.h"
#include "core/io/write_table.h"
#include "core/siblings/sibling_correlation.h"
#include "core/stats/random.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

// Only the fit is timed, without lme4's check of the derivatives. It gives no errors of variances.
constexpr std::string_view kLmer = R"(
suppressMessages({library(data.table); library(lme4)})
people <- fread(args[1])
model <- reformulate(c("female", "age", sprintf('(1 | %s)', args[-1])), "y")
control <- lmerControl(calc.derivs = FALSE)
seconds <- system.time(fit <- lmer(model, people, control = control))[["elapsed"]]
parts <- as.data.frame(VarCorr(fit))
report(seconds, c(parts$vcov[match(c(args[-1], "Residual"), parts$grp)], fixef(fit)))
)";

// Families of 2.5 on average, ten to a street and twenty streets to a town, in no order.
Table peopleInFamilies(std::size_t count) {
  Random random(1);
  const std::array<std::size_t, 3> perGroup = {200, 10, 1};
  const std::array<const char*, 3> names = {"town", "street", "family"};
  std::vector<std::size_t> families(count);
  std::vector<double> female(count), age(count), y(count);
  for (std::size_t i = 0; i < count; ++i) {
    families[i] = random.below(count * 2 / 5);
    female[i] = static_cast<double>(random.below(2));
    age[i] = static_cast<double>(30 + random.below(20));
    y[i] = 0.02 * age[i] - 0.3 * female[i] + random.normal();
  }
  Table table;
  for (std::size_t l = 0; l < names.size(); ++l) {
    std::vector<double> effects(count / perGroup[l]), ids(count);
    for (double& effect : effects) effect = 0.2 * static_cast<double>(l + 1) * random.normal();
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t group = families[i] / perGroup[l];
      ids[i] = static_cast<double>(group);
      y[i] += effects[group];
    }
    table.set(Column::numeric(names[l], std::move(ids)));
  }
  table.set(Column::numeric("female", std::move(female)));
  table.set(Column::numeric("age", std::move(age)));
  table.set(Column::numeric("y", std::move(y)));
  return table;
}

Comparison varianceComponents(const Setting& setting, const std::vector<std::string>& names) {
  const Table table = peopleInFamilies(1'000'000 * setting.scale);
  std::vector<Column> levels;
  levels.reserve(names.size());
  for (const std::string& name : names) levels.push_back(table.column(name));
  const std::vector<Term> controls = {{table.column("female")}, {table.column("age")}};
  Progress progress;
  const auto fit = [&] {
    const Sample sample(table, Needs{.clusters = levels[0]}.add(levels).add(controls));
    const siblings::Result result =
        siblings::siblingCorrelation({sample, table.column("y"), controls, levels}, progress);
    const Vector values = result.estimates.values();
    Answers answers;
    for (const siblings::Component& part : result.components)
      answers.push_back(values[part.variance]);
    answers.insert(answers.end(), values.begin() + result.firstCoefficient, values.end());
    return answers;
  };
  Comparison found{withCommas(table.rows()) + " people", measure(3, fit)};
  if (!setting.runsSlowPeers()) return found;
  std::vector<std::string> arguments = names;
  arguments.insert(arguments.begin(), setting.folder / "siblings.csv");
  writeTable(table, arguments[0], progress);
  found.peer = runR(kLmer, arguments);
  return found;
}

const bool kSiblingsAdded =
    addJob({"siblings", "Sibling correlation, with errors", "lme4", 50, 1e-4,
            [](const Setting& setting) { return varianceComponents(setting, {"family"}); }}) &&
    addJob({"siblings-levels", "The same with three levels", "lme4", 50, 1e-4,
            [](const Setting& setting) {
              return varianceComponents(setting, {"town", "street", "family"});
            }});

}  // namespace
}  // namespace kinscope::bench

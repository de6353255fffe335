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
control <- lmerControl(calc.derivs = FALSE)
seconds <- system.time(fit <- lmer(y ~ female + age + (1 | family), people, control = control))[["elapsed"]]
parts <- as.data.frame(VarCorr(fit))
report(seconds, c(parts$vcov, fixef(fit)))
)";

// Families of 2.5 on average, in no order.
Table peopleInFamilies(std::size_t count) {
  Random random(1);
  std::vector<double> family(count), female(count), age(count), y(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t id = random.below(count * 2 / 5);
    family[i] = static_cast<double>(id);
    female[i] = static_cast<double>(random.below(2));
    age[i] = static_cast<double>(30 + random.below(20));
    y[i] = 0.02 * age[i] - 0.3 * female[i] + 0.75 * Random(2, id).normal() + random.normal();
  }
  return Table({Column::numeric("family", std::move(family)),
                Column::numeric("female", std::move(female)),
                Column::numeric("age", std::move(age)), Column::numeric("y", std::move(y))});
}

Comparison varianceComponents(const Setting& setting) {
  const Table table = peopleInFamilies(1'000'000 * setting.scale);
  const std::vector<Column> levels = {table.column("family")};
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
  const std::filesystem::path file = setting.folder / "siblings.csv";
  writeTable(table, file, progress);
  found.peer = runR(kLmer, {file});
  return found;
}

const bool kSiblingsAdded =
    addJob({"siblings", "Sibling correlation, with errors", "lme4", 50, 1e-4, varianceComponents});

}  // namespace
}  // namespace kinscope::bench

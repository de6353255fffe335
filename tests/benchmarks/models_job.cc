// Whole runs of the models that people fit to registers. The peer is the time that fread takes to
// read the register; the answers come from a direct computation in R, which is not timed.
#include <cmath>

#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/io/read_table.h"
#include "core/io/write_table.h"
#include "core/project/json_text.h"
#include "core/stats/random.h"
#include "tests/benchmarks/register_file.h"

namespace kinscope::bench {
namespace {

constexpr std::string_view kDirect = R"(
suppressMessages({library(data.table); library(Matrix)})
seconds <- median(replicate(5, system.time(fread(args[1], nThread = 2))[["elapsed"]]))
d <- fread(args[2], nThread = 2)
nine <- c("x", "z", paste0("c", 1:7))
dummies <- function(codes) sparseMatrix(seq_along(codes), frank(codes, ties.method = "dense"), x = 1)
clustered <- function(x, y, absorbed = 0) {
  bread <- solve(as.matrix(crossprod(x)))
  b <- bread %*% as.vector(crossprod(x, y))
  totals <- crossprod(dummies(d$family) * as.vector(y - x %*% b), x)
  factor <- nrow(totals) / (nrow(totals) - 1) * (nrow(x) - 1) / (nrow(x) - ncol(x) - absorbed)
  rbind(b[, 1], b[, 1] / sqrt(factor * diag(bread %*% as.matrix(crossprod(totals)) %*% bread)))
}
gradients <- function(a, b) {
  x <- 0 * b; r <- b; p <- r / diag(a); left <- sum(r * p)
  for (step in 1:40) {
    q <- as.vector(a %*% p); size <- left / sum(p * q); x <- x + size * p; r <- r - size * q
    before <- left; left <- sum(r^2 / diag(a)); p <- r / diag(a) + left / before * p
    if (left < 1e-16) return(x)
  }
  stop("no convergence")
}
absorbing <- function(effects, solver) {
  d <<- d[duplicated(family) | duplicated(family, fromLast = TRUE)]
  families <- dummies(d$family); sizes <- colSums(families)
  within <- function(v) v - as.vector(families %*% (as.vector(crossprod(families, v)) / sizes))
  others <- do.call(cbind, lapply(effects, function(name) dummies(d[[name]])[, -1]))
  shared <- crossprod(families, others) / sqrt(sizes)
  a <- forceSymmetric(crossprod(others) - crossprod(shared))
  swept <- sapply(c("y", nine), function(name) {
    v <- within(d[[name]])
    v - within(as.vector(others %*% solver(a, as.vector(crossprod(others, v)))))
  })
  clustered(swept[, -1], swept[, 1], ncol(others) + 1)
}
ranks <- function(v) (frank(v) - 0.5) / length(v)
report(seconds, switch(args[3],
  effects = absorbing(c("school", "cohort"), gradients),
  chain = absorbing("near_school", function(a, b) solve(a, b)),
  dummies = clustered(cbind(as.matrix(d[, ..nine]), dummies(d$cohort)[, -1], dummies(d$town)[, -1], 1), d$y),
  stata = clustered(cbind(d$x, 1), d$y),
  ranks = d[, .(child = ranks(y), parent = ranks(x)), cohort][, cov(child, parent) / var(parent)]))
)";

// The register with 5,000 schools, 60 cohorts and 292 towns at random, and with 20,000 schools of
// which each family uses two neighbours.
std::filesystem::path schoolsFile(const Setting& setting) {
  std::filesystem::path file = setting.folder / "schools.csv";
  if (std::filesystem::exists(file)) return file;
  Progress progress;
  Table table = readTable(registerFile(setting), {}, progress);
  writeTable(table, setting.folder / "register.dta", progress);
  const Numbers families = table.column("family").numbers();
  Random random(3);
  const auto add = [&](const char* name, std::size_t levels, double perFamily) {
    std::vector<double> codes(table.rows());
    for (std::size_t row = 0; row < codes.size(); ++row) {
      codes[row] =
          std::floor(perFamily * families[row]) + static_cast<double>(random.below(levels));
    }
    table.set(Column::numeric(name, std::move(codes)));
  };
  add("school", 5000 * setting.scale, 0);
  add("cohort", 60, 0);
  add("town", 292, 0);
  add("near_school", 2, 0.05);
  writeTable(table, file, progress);
  return file;
}

struct ModelRun {
  std::string name, title;
  double timesFread = 1;
  std::string file, analysis;
};

TreeValue tableOfResult(const std::string& output, const char* table) {
  TreeValue json = parseJson(output);
  for (const char* key : {"analyses", "model", "tables", table})
    json = TreeValue((*json.fields())[key]);
  return json;
}

// Each estimate and its t, without the constant if effects are absorbed; or the rank-rank slope.
Answers answersOfModel(const ModelRun& run, const std::string& output) {
  Answers answers;
  const bool ranks = run.name == "ranks";
  const TreeValue table = tableOfResult(output, ranks ? "measures" : "coefficients");
  for (const TreeValue& item : table.items()) {
    const Fields& row = *item.fields();
    if (ranks && row["measure"] == TreeValue("rank-slope")) return {*row["estimate"].number()};
    if (!ranks) answers.insert(answers.end(), {*row["estimate"].number(), *row["t"].number()});
  }
  if (run.analysis.find("absorb") != std::string::npos) answers.resize(answers.size() - 2);
  return answers;
}

Comparison runModel(const ModelRun& run, const Setting& setting) {
  const std::filesystem::path schools = schoolsFile(setting),
                              project = setting.folder / "model.kinscope";
  writeAtomically(project, fmt::format(R"({{"format": 1, "data": {{"d": {{"path": "{}"}}}},
      "analyses": [{{"id": "model", {}, "data": "d", "cluster": "family"}}}}]}})",
                                       run.file, run.analysis));
  const auto answers = [&](const std::string& output) { return answersOfModel(run, output); };
  return {withCommas(kRegisterRows * setting.scale) + " rows",
          measureProgram(3, {kinscopeProgram(), "run", project, "--json"}, answers),
          runR(kDirect, {registerFile(setting), schools, run.name})};
}

bool addModelJobs() {
  const std::string regression =
      R"("kind": "regression", "options": {"outcome": "y", "controls": ["x")";
  const std::string nine = regression + R"(, "z", "c1", "c2", "c3", "c4", "c5", "c6", "c7")";
  const std::vector<ModelRun> runs = {
      {"effects", "Nine regressors; family, school and cohort effects", 4, "schools.csv",
       nine + R"(], "absorb": ["family", "school", "cohort"])"},
      {"chain", "The same with families and a chain of schools", 10, "schools.csv",
       nine + R"(], "absorb": ["family", "near_school"])"},
      {"dummies", "The same with 350 dummies, all reported", 10, "schools.csv",
       nine + R"(, "i.cohort", "i.town"])"},
      {"stata", "A Stata file to one slope", 1, "register.dta", regression + "]"},
      {"ranks", "Mobility summary within cohorts", 3, "schools.csv",
       R"("kind": "mobility-summary", "options": {"child": "y", "parent": "x", "cohort": "cohort")"}};
  for (const ModelRun& run : runs) {
    addJob({run.name, run.title, "fread, reading only", 1 / run.timesFread, 1e-5,
            [run](const Setting& setting) { return runModel(run, setting); }});
  }
  return true;
}

const bool kModelsAdded = addModelJobs();

}  // namespace
}  // namespace kinscope::bench

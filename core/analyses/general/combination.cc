#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/general.h"
#include "core/analyses/inference_options.h"
#include "core/base/text.h"
#include "core/formula/estimate_calls.h"
#include "core/options/analyses_option.h"
#include "core/report/declarations.h"
#include "core/stats/delta_method.h"

namespace kinscope {
namespace {

struct FormulaRecord {
  explicit FormulaRecord(OptionSet& fields)
      : name(fields, {"name", "Name", "Its row in the table. The formula, if empty."}),
        formula(fields, {"formula", "Formula", "Arithmetic on the estimates of other analyses."}) {}

  TextOption name;
  EstimatesFormulaOption formula;
};

Picked pickEstimate(const Report& report, const EstimateName& name) {
  const std::string analysis = "The analysis " + inQuotes(report.name);
  if (report.censored && std::ranges::none_of(report.estimates, [&](const auto& estimates) {
        return estimates->run == name.run && estimates->find(name.term);
      })) {
    throw Error("{} has no estimate {} that disclosure control lets pass.", analysis,
                inQuotes(name.term));
  }
  if (report.estimates.empty()) throw Error("{} has no estimates to combine.", analysis);
  std::vector<std::string> known;
  for (const auto& estimates : report.estimates) {
    known.push_back(estimates->run);
    if (estimates->run != name.run) continue;
    if (const std::optional<Index> found = estimates->find(name.term)) {
      if (!isMissing(estimates->quantities[*found].estimate.value))
        return {estimates.get(), *found};
      throw Error("{} leaves {} empty.", analysis, inQuotes(name.term));
    }
    known.clear();
    for (const Quantity& quantity : estimates->quantities) known.push_back(quantity.name.key);
    throw Error("{} has no estimate {}.{}", analysis, inQuotes(name.term),
                didYouMean(name.term, known));
  }
  if (name.run.empty()) {
    throw Error("{} has several runs. Name one, as in {}.", analysis,
                EstimateName{report.name, name.term, known.front()}.call());
  }
  if (known.front().empty()) throw Error("{} has one run, so name no run of it.", analysis);
  throw Error("{} has no run {}.{}", analysis, inQuotes(name.run), didYouMean(name.run, known));
}

// The formula's calls have become the columns b0, b1, ...
Vector evaluateAt(const std::string& formula, const Matrix& points) {
  Vector values(points.rows());
  for (Index i = 0; i < points.rows(); ++i) {
    Table point;
    for (Index j = 0; j < points.cols(); ++j) {
      point.set(Column::numeric(fmt::format("b{}", j), std::vector{points(i, j)}));
    }
    values[i] = computeColumn(point, "", formula).numbers()[0];
  }
  return values;
}

void addCombinationWarnings(Report& report, const Estimates& derived,
                            const std::vector<Derivation>& derivations,
                            const std::vector<Picked>& picked) {
  for (Index k = 0; k < derived.size(); ++k) {
    const Estimate& estimate = derived.quantities[k].estimate;
    const std::string name = inQuotes(derivations[k].name.title);
    if (isMissing(estimate.value)) {
      report.warnings.push_back(name + " is empty: its formula has no value at the estimates.");
    } else if (!(estimate.se > 0)) {
      report.warnings.push_back(
          name + " has no test: its estimates cancel exactly, or one of them has no error.");
    } else if (bends(derivations[k], picked, estimate.se)) {
      report.warnings.push_back(fmt::format(
          "The interval of {} cannot be trusted: its formula is far from straight within the "
          "estimates’ errors, as a ratio is whose denominator may be near zero.",
          name));
    }
  }
}

// As the runs of a sweep over a parameter have, though their people may be the same.
bool runsHaveOtherData(const std::string& id, const std::vector<EstimateName>& names,
                       const std::vector<Picked>& picked) {
  const Sample* first = nullptr;
  for (std::size_t j = 0; j < names.size(); ++j) {
    if (names[j].analysis != id || picked[j].estimates->influence.empty()) continue;
    const Sample& sample = picked[j].estimates->influence.front().sample;
    if (first == nullptr) first = &sample;
    if (!first->sameTable(sample)) return true;
  }
  return false;
}

void addSourceRemarks(Report& report, const std::vector<EstimateName>& names,
                      const std::vector<Picked>& picked, const Workspace& workspace) {
  std::vector<std::string> ids;
  const bool several = std::ranges::any_of(
      picked, [&](const Picked& one) { return one.estimates != picked.front().estimates; });
  for (std::size_t j = 0; j < names.size(); ++j) {
    const std::string& id = names[j].analysis;
    if (std::ranges::count(ids, id) > 0) continue;
    ids.push_back(id);
    const Report& earlier = workspace.earlier(id);
    inheritRemarks(report, earlier);
    if (!earlier.where.empty()) {
      report.tables.front().notes.push_back(
          fmt::format("{} uses only rows where {}.", inQuotes(earlier.name), earlier.where));
    }
    if (runsHaveOtherData(id, names, picked)) {
      report.warnings.push_back(
          fmt::format("The runs of {} have different data, and are taken as independent. If they "
                      "share people, the errors are wrong.",
                      inQuotes(earlier.name)));
    }
    if (several && picked[j].estimates->influence.empty()) {
      report.warnings.push_back(fmt::format(
          "The estimates of {} are taken as independent of the others, since it cannot say what "
          "each row adds to them. If they share rows, the errors are wrong.",
          inQuotes(earlier.name)));
    }
  }
  report.notes.emplace_back(
      "Errors are by the delta method. Each analysis keeps its own covariance. Analyses of one "
      "data set covary through the rows and clusters that they share; different data sets are "
      "taken as independent.");
}

// One column of all the formulas, and on request a column of each.
void addCombinationModels(Report& report, const Estimates& derived) {
  const ModelSummary all{.title = "Combination",
                         .coefficients = summaryOf(derived.coefficients()),
                         .errors = "by the delta method",
                         .basis = Basis::wholeSample()};
  report.models = {all};
  if (all.coefficients.size() == 1) return;
  for (const ModelSummary::Coefficient& one : all.coefficients) {
    report.models.push_back({.title = one.term.label(),
                             .coefficients = {one},
                             .errors = all.errors,
                             .basis = all.basis,
                             .key = one.term.key(),
                             .onRequest = true});
  }
}

class Combination final : public Analysis {
 public:
  Combination()
      : Analysis({.kind = "combination",
                  .question = "What do the estimates imply together?",
                  .method = "Sums, differences and ratios",
                  .topic = Topic::Data,
                  .takes = Takes::nothing(),
                  .names = {"{formulas.name}", "Estimate of {formulas.formula}"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    std::vector<EstimateName> names;
    std::vector<Picked> picked;
    const auto columnOf = [&](const EstimateName& name) {
      const auto known = std::ranges::find(names, name) - names.begin();
      if (known == std::ssize(names)) {
        picked.push_back(pickEstimate(workspace.earlier(name.analysis), name));
        names.push_back(name);
      }
      return fmt::format("(b{})", known);
    };
    const auto withName = [&](const EstimateName& name) {
      return EstimateName{workspace.earlier(name.analysis).name, name.term, name.run}.call();
    };
    std::vector<Derivation> derivations;
    std::vector<std::string> formulas;  // as people read them
    for (const Inputs& record : inputs[formulas_]) {
      const std::string formula = record[formulas_->formula], given = record[formulas_->name];
      const std::string& shown = formulas.emplace_back(replaceEstimateCalls(formula, withName));
      const TermName name = given.empty() ? TermName{formula, shown} : TermName{given, given};
      if (std::ranges::any_of(derivations, [&](auto& one) { return one.name.key == name.key; })) {
        throw Error("Two formulas are named {}. Rename one.", inQuotes(name.title));
      }
      const auto values = [name, text = replaceEstimateCalls(formula, columnOf)](const Matrix& at) {
        try {
          return evaluateAt(text, at);
        } catch (const FormulaError& error) {
          throw Error("In the formula of {}: {}", inQuotes(name.title), error.problem());
        }
      };
      derivations.push_back({name, values});
    }
    Estimates derived = deriveEstimates(picked, derivations, inputs[level_]);
    derived.subject = "Estimate";

    Report report = present(derived);
    ReportTable& table = report.tables.front();
    for (std::size_t k = 0; k < formulas.size(); ++k) {
      if (derivations[k].name.title == formulas[k]) continue;
      table.notes.push_back(derivations[k].name.title + " = " + formulas[k]);
    }
    addCombinationModels(report, derived);
    addCombinationWarnings(report, derived, derivations, picked);
    addSourceRemarks(report, names, picked, workspace);
    declareImpersonal(report);
    return report;
  }

 private:
  RecordsOption<FormulaRecord> formulas_{
      options_, {"formulas", "Formulas", "One row of the table each."}, {"formula", 1}};
  LevelOption level_{options_, "Intervals"};
};

}  // namespace

std::unique_ptr<const Analysis> makeCombination() { return std::make_unique<Combination>(); }

}  // namespace kinscope

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/kinship/family_tree.h"
#include "core/analyses/pedigree/correlation_report.h"
#include "core/analyses/pedigree/pedigree.h"
#include "core/analyses/pedigree/person_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/prediction.h"
#include "core/stats/estimates.h"
#include "core/stats/kurtosis.h"

namespace kinscope::pedigree {
namespace {

enum class Within { Nothing, Sex, Cohort, SexAndCohort };

std::vector<double> trueCorrelations(const std::optional<kinship::Calibration>& truth,
                                     const std::vector<kinship::Path>& paths) {
  std::vector<double> correlations(paths.size(), kMissing);
  for (std::size_t i = 0; truth && i < paths.size(); ++i) {
    const kinship::Model model = truth->specification.model;
    const bool menAlone = covers(model, paths[i]) && !paths[i].passes(kEitherSex);
    if (model != kinship::Model::MaleLine || menAlone)
      correlations[i] = predict(*truth, {paths[i]})[0];
  }
  return correlations;
}

void addConventions(Report& report, const GenealogyColumns& columns, const OutcomeOptions& outcome,
                    Weighting weighting, std::size_t blocks, bool bootstrapped) {
  if (outcome.bySex || outcome.byCohort) {
    std::vector<std::string> groups;
    if (outcome.bySex) groups.emplace_back("sex");
    if (outcome.byCohort) groups.push_back(exactText(outcome.cohortYears) + "-year birth cohort");
    report.notes.push_back("The outcome is standardised within each " + listed(groups) + ".");
  }
  report.notes.push_back(fmt::format(
      "Siblings share {}. Spouses share a child{}. A pair counts once, however many walks join it. "
      "{}",
      columns.mother ? "both parents" : "their father",
      columns.spouse ? " or are named in " + inQuotes(columns.spouse->name()) : "",
      weighting == Weighting::Pairs
          ? "Correlations are Pearson’s over the pairs."
          : "Products are averaged within each family first, so that families weigh alike."));
  report.notes.push_back(fmt::format(
      "Standard errors come from a {} over {} of related families. Intervals are symmetric "
      "on Fisher’s scale.",
      bootstrapped ? "bootstrap" : "jackknife", counted(blocks, "block")));
}

void warnOfPooledSexes(Report& report, const KinshipList& kinships, const Outcomes& outcomes) {
  constexpr double kLargeGap = 0.25;
  const auto pools = [](const kinship::Path& path) {
    return path.start == kEitherSex || path.steps.back().sex == kEitherSex;
  };
  if (!(std::abs(outcomes.sexGap) > kLargeGap) ||
      std::none_of(kinships.paths.begin(), kinships.paths.end(), pools)) {
    return;
  }
  report.warnings.push_back(fmt::format(
      "Men and women differ by {:.1f} standard deviations, which distorts the kinships that pool "
      "them. Standardise within sex.",
      std::abs(outcomes.sexGap)));
}

void warnOfHeavyTails(Report& report, const Column& outcome, double kurtosis) {
  constexpr double kHeavy = 10;
  if (kurtosis <= kHeavy) return;
  report.warnings.push_back(fmt::format(
      "A few extreme values of {} carry the correlations (its excess kurtosis is {:.0f}), so the "
      "intervals can be too narrow. If it is an amount, use its logarithm or its rank.",
      inQuotes(outcome.name()), kurtosis));
}

class KinshipCorrelations final : public Analysis {
 public:
  KinshipCorrelations()
      : Analysis({.kind = "kinship-correlations",
                  .question = "How alike are relatives?",
                  .method = "Kinship correlations from a pedigree",
                  .topic = Topic::Kinship,
                  .citation = kKinshipCitation,
                  .takes = {.designs = false, .counts = false}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const GenealogyColumns columns = genealogyColumns(inputs);
    const KinshipList kinships = readKinships(inputs[paths_]);
    const Column outcome = inputs[outcome_];
    const OutcomeOptions outcomeOptions = outcomeOptionsOf(inputs);
    const LoadedPedigree& loaded = workspace.keep<&KinshipCorrelations::loadPedigree>(*this);
    const Outcomes& outcomes = workspace.keep<&KinshipCorrelations::findOutcomes>(*this);
    if (outcomes.used == 0) throw Error("No outcome is left. {}", outcomeNote(outcomes, outcome));
    Correlations found = workspace.keep<&KinshipCorrelations::correlateKin>(*this);
    std::vector<TermName> names;
    for (std::size_t i = 0; i < kinships.paths.size(); ++i) {
      names.push_back({kinships.keys[i], plainName(kinships.paths[i])});
    }
    const std::optional<Bootstrap>& bootstrap = inputs[data_].bootstrap;
    const Estimates estimates =
        correlationEstimates(found, names, bootstrap, inputs[level_], workspace.progress());

    const auto origin = std::make_shared<CorrelationOrigin>(found.blocks);
    origin->truth = trueModelOf(inputs[data_], outcome);
    const CorrelationStudy study{kinships, found, trueCorrelations(origin->truth, kinships.paths),
                                 inputs[level_], outcome.title()};
    Report report = reportOf(study, inputs, outcomes);
    report.tables.front().origin = origin;
    report.notes.push_back(outcomeNote(outcomes, outcome));
    addFlaws(report, loaded, columns, outcome);
    warnOfPooledSexes(report, kinships, outcomes);
    warnOfHeavyTails(report, outcome, excessKurtosis(outcomes.values));
    explainDoubtfulCells(report, study);
    addConventions(report, columns, outcomeOptions, inputs[estimator_], found.blocks.blocks(),
                   bootstrap.has_value());
    addEstimates(report, estimates);
    return report;
  }

 private:
  GenealogyColumns genealogyColumns(const Inputs& inputs) const {
    if (inputs[data_].rows() == 0) throw Error("The data set has no rows.");
    return {inputs[id_],  inputs[father_], inputs[mother_],
            inputs[sex_], inputs[spouse_], inputs[sexValues_]};
  }

  LoadedPedigree loadPedigree(const Inputs& inputs, Workspace& workspace) const {
    GenealogyReading reading = readGenealogy(genealogyColumns(inputs), workspace.progress());
    return {Pedigree(reading.genealogy, workspace.progress()), std::move(reading.sexValues),
            std::move(reading.flaws)};
  }

  Outcomes findOutcomes(const Inputs& inputs, Workspace& workspace) const {
    const std::optional<Column> born = inputs[birthYear_];
    return outcomesOf(workspace.keep<&KinshipCorrelations::loadPedigree>(*this).pedigree,
                      inputs[outcome_].numbers(), born ? yearsOf(*born) : Numbers(),
                      outcomeOptionsOf(inputs));
  }

  Correlations correlateKin(const Inputs& inputs, Workspace& workspace) const {
    return correlate(workspace.keep<&KinshipCorrelations::loadPedigree>(*this).pedigree,
                     workspace.keep<&KinshipCorrelations::findOutcomes>(*this).values,
                     readKinships(inputs[paths_]).paths, inputs[estimator_], workspace.progress());
  }

  Report reportOf(const CorrelationStudy& study, const Inputs& inputs,
                  const Outcomes& outcomes) const {
    double pairs = 0;
    bool anyCorrelation = false;
    for (const KinshipCorrelation& each : study.found.kinships) {
      pairs += static_cast<double>(each.tally.pairs);
      anyCorrelation = anyCorrelation || !isMissing(each.correlation);
    }
    Report report{.tables = {correlationTable(study)}};
    const auto kinships = static_cast<double>(report.tables.front().rows.size());
    report.values = {
        {"n", "People", static_cast<double>(inputs[data_].rows() - outcomes.outsideSubgroup),
         Format::count()},
        {"outcomes", "With an outcome", static_cast<double>(outcomes.used), Format::count()},
        {"kinships", "Kinships", kinships, Format::count()},
        {"pairs", "Pairs", pairs, Format::count()},
        {"blocks", "", static_cast<double>(study.found.blocks.blocks())}};
    if (kinships == 0) {
      report.warnings.emplace_back(
          "No two people with an outcome are related in these ways. Check that the parents’ ids "
          "refer to the person’s id.");
    }
    if (!anyCorrelation) return report;
    report.figures = {correlationFigure(study)};
    if (inputs.has(kinship_)) {
      report.figures.push_back(kinship::familyTree(kinship::parseKinship(inputs[kinship_])));
    }
    report.followUps = {
        {"Fit a model to these correlations",
         "correlations",
         "kinship-fit",
         {{"path", "path"}, {"correlation", "correlation"}, {"weight", "weight"}, {"se", "se"}}}};
    return report;
  }

  OutcomeOptions outcomeOptionsOf(const Inputs& inputs) const {
    const Within within = inputs[standardize_];
    OutcomeOptions options{.bySex = within == Within::Sex || within == Within::SexAndCohort,
                           .byCohort = within >= Within::Cohort,
                           .cohortYears = inputs[cohortYears_],
                           .bornFrom = inputs[bornFrom_],
                           .bornTo = inputs[bornTo_],
                           .subgroup = inputs[data_].subgroup};
    if ((options.byCohort || options.bornFrom || options.bornTo) && !inputs.has(birthYear_)) {
      throw Incomplete(
          "Choose the birth year (option “birth_year”): cohorts and a window need it.");
    }
    if (options.bornFrom && options.bornTo) requireYearsInOrder(*options.bornFrom, *options.bornTo);
    return options;
  }

  static constexpr const char* kCohorts = "Sexes and cohorts";
  static constexpr const char* kMore = "Spouses, estimator and intervals";

  DataOption data_{options_, {"data", "Data", "A file with one row per person."}};
  ColumnOption outcome_{options_,
                        {"outcome", "Outcome", "People without one still link relatives."},
                        data_,
                        outcomeRole()};
  TextsOption paths_{
      options_,
      {"paths", "Kinships",
       "Names, paths such as man.father.brother, or lists, each of which includes the nearer kin."},
      {"blood-relatives"},
      [](const Inputs&) {
        static const std::vector<Keyword> kSuggestions = kinshipSuggestions();
        return kSuggestions;
      }};
  ColumnOption id_{options_,
                   {"id", "Person’s id", "Each person has one row."},
                   data_,
                   labelRole({"id", "person_id", "pid", "iid", "personid", "person"})};
  ColumnOption father_{options_,
                       {"father", "Father’s id", "Empty or 0 if he is unknown."},
                       data_,
                       labelRole({"father_id", "father", "fatherid", "dadid", "pat", "sire"})};
  OptionalColumnOption mother_{
      options_,
      {"mother", "Mother’s id", "Without it, siblings share a father."},
      data_,
      labelRole({"mother_id", "mother", "motherid", "momid", "mat", "dam"})};
  ColumnOption sex_{
      options_, {"sex", "Sex", "Words or codes. The notes show the reading."}, data_, sexRole()};

  ChoiceOption<Within> standardize_{options_,
                                    {"standardize", "Standardise within",
                                     "Removes gaps and trends in mean and spread.", kCohorts},
                                    {{Within::Nothing, "none", "Nothing"},
                                     {Within::Sex, "sex", "Sex"},
                                     {Within::Cohort, "cohort", "Cohort"},
                                     {Within::SexAndCohort, "sex-cohort", "Sex and cohort"}}};
  OptionalColumnOption birthYear_{options_,
                                  {"birth_year", "Birth year", "A year or a date.", kCohorts},
                                  data_,
                                  birthYearRole()};
  NumberOption cohortYears_{
      options_,
      {"cohort_years", "Years in a cohort", "1 takes each year apart.", kCohorts,
       [this](const Inputs& inputs) { return inputs[standardize_] >= Within::Cohort; }},
      {.fallback = 5, .min = 1, .max = 1000}};
  OptionalNumberOption bornFrom_{
      options_,
      {"born_from", "Born from", "Both of a pair are born in or after this year.", kCohorts}};
  OptionalNumberOption bornTo_{
      options_,
      {"born_to", "Born up to", "Both of a pair are born in or before this year.", kCohorts}};

  OptionalColumnOption spouse_{
      options_,
      {"spouse", "Spouse’s id", "Adds the couples who share no child.", kMore},
      data_,
      labelRole({"spouse_id", "spouse", "partner_id"})};
  ChoiceOption<Weighting> estimator_{
      options_,
      {"estimator", "Estimator", "A large family has many pairs.", kMore},
      {{Weighting::Pairs, "pairs", "Each pair weighs alike"},
       {Weighting::Families, "families", "Each family weighs alike"}}};
  LevelOption level_{options_, kMore};
  TextOption kinship_{
      options_,
      {"kinship", "Family tree", "The kinship to draw. A click on its row picks it too.", kMore}};
  SexValueOptions sexValues_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeKinshipCorrelations() {
  return std::make_unique<KinshipCorrelations>();
}

}  // namespace kinscope::pedigree

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/kinship/family_tree.h"
#include "core/analyses/pedigree/cohort_options.h"
#include "core/analyses/pedigree/correlation_report.h"
#include "core/analyses/pedigree/pedigree.h"
#include "core/analyses/pedigree/person_options.h"
#include "core/analyses/pedigree/twin_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/prediction.h"
#include "core/report/declarations.h"
#include "core/stats/estimates.h"
#include "core/stats/kurtosis.h"

namespace kinscope::pedigree {
namespace {

// Missing unless the true model covers it.
double trueCorrelation(const kinship::Calibration& truth, const kinship::Pool& kinship) {
  const kinship::Model model = truth.specification.model;
  double correlation = 0;
  for (const auto& [path, share] : kinship.parts) {
    const bool menAlone = covers(model, path) && !path.passes(kEitherSex);
    if (model == kinship::Model::MaleLine && !menAlone) return kMissing;
    correlation += share * predict(truth, {path})[0];
  }
  return correlation;
}

class KinshipCorrelations final : public Analysis {
 public:
  KinshipCorrelations()
      : Analysis({.kind = "kinship-correlations",
                  .question = "How alike are relatives?",
                  .method = "Kinship correlations from a pedigree",
                  .topic = Topic::Kinship,
                  .citation = kKinshipCitation,
                  .takes = {.designs = false, .counts = false},
                  .names = {"Kinship correlations of {outcome}"}}) {}

  Fields startingOptions() const override { return {{"paths", TreeValue::List{"close-kin"}}}; }

  std::vector<Preset> presets() const override {
    const auto counting = [](const char* list) { return Fields{{"paths", TreeValue::List{list}}}; };
    return {
        {"Close kin", "Up to cousins, with such twins, half, step and adoptive kin as there are.",
         counting("close-kin")},
        {"All kin", "Also distant in-laws, and cousins of every kind.", counting("all-kin")},
        {"The 2016 paper’s Table 2",
         "Four kinships of men, families weighing alike. A window of birth years binds the younger "
         "generation.",
         {{"paths", TreeValue::List{"man.brother", "man.father", "man.father.brother.son",
                                    "man.father.brother"}},
          {"estimator", "families"},
          {"window", "younger"}}}};
  }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const GenealogyColumns columns = genealogyColumns(inputs);
    const Column outcome = inputs[outcome_];
    const OutcomeOptions outcomeOptions = inputs[cohorts_];
    const KinshipList& kinships = workspace.keep<&KinshipCorrelations::listKinships>(*this);
    const LoadedPedigree& loaded = workspace.keep<&KinshipCorrelations::loadPedigree>(*this);
    const Outcomes& outcomes = workspace.keep<&KinshipCorrelations::findOutcomes>(*this);
    if (outcomes.used == 0) throw Error("No outcome is left. {}", outcomeNote(outcomes, outcome));
    Correlations found = workspace.keep<&KinshipCorrelations::correlateKin>(*this);

    const auto origin = std::make_shared<CorrelationOrigin>(found.blocks);
    origin->truth = trueModelOf(inputs[data_], outcome);
    CorrelationStudy study{kinships,       found,           {},
                           inputs[level_], outcome.title(), recordedIn(inputs)};
    std::vector<TermName> names;
    for (const ListedKinship& each : kinships) {
      names.push_back({each.key, each.name(), study.basisOf(names.size())});
      study.truth.push_back(origin->truth ? trueCorrelation(*origin->truth, each.pool) : kMissing);
    }
    const std::optional<Bootstrap>& bootstrap = inputs[data_].bootstrap;
    const Estimates estimates =
        correlationEstimates(found, names, bootstrap, inputs[level_], workspace.progress());

    Report report = reportOf(study, inputs, outcomes);
    report.tables.front().origin = origin;
    report.notes.push_back(report.mentionCounts(outcomeNote(outcomes, outcome)));
    addFlaws(report, loaded, columns, outcome);
    if (columns.twins) {
      describeTwins(report, study, loaded.twins, inputs.has(twins_.unknownIdentical),
                    twins_.identicalShare(inputs, loaded.twins));
    }
    warnOfPooledSexes(report, kinships, outcomes);
    warnOfHeavyTails(report, outcome, excessKurtosis(outcomes.people.outcomes));
    explainDoubtfulCells(report, study);
    addConventions(report, study, columns, outcomeOptions, inputs[estimator_]);
    report.notes.push_back(fmt::format(
        "Standard errors come from a {} over {} of related families. Intervals are symmetric "
        "on Fisher’s scale.",
        bootstrap ? "bootstrap" : "jackknife", counted(found.blocks.blocks(), "block")));
    addEstimates(report, estimates);
    return report;
  }

 private:
  Recorded recordedIn(const Inputs& inputs) const {
    return {{inputs.has(father_), inputs.has(mother_)},
            inputs.has(spouse_),
            inputs.has(twins_.pair),
            inputs.has(twins_.adopted)};
  }

  bool namesRelatives(const Inputs& inputs) const {
    return inputs.has(father_) || inputs.has(mother_) || inputs.has(spouse_);
  }

  GenealogyColumns genealogyColumns(const Inputs& inputs) const {
    const std::optional<TwinColumns> twins = inputs[twins_];
    if (!namesRelatives(inputs) && !twins) {
      throw Incomplete(
          "Choose the father’s id, the mother’s id or both (options “father” and “mother”). "
          "For a file of twins, choose the twin pair (option “twin_pair”).");
    }
    if (namesRelatives(inputs) && !inputs.has(id_)) {
      throw Incomplete("Choose the person’s id (option “id”), to which the relatives’ ids refer.");
    }
    if (inputs[data_].rows() == 0) throw Error("The data set has no rows.");
    return {inputs[id_],           {inputs[father_], inputs[mother_]},
            inputs[sex_],          inputs[spouse_],
            inputs[sexValues_],    twins,
            inputs[twins_.adopted]};
  }

  LoadedPedigree loadPedigree(const Inputs& inputs, Workspace& workspace) const {
    GenealogyReading reading = readGenealogy(genealogyColumns(inputs), workspace.progress());
    return {std::make_shared<Pedigree>(reading.genealogy, workspace.progress()),
            std::move(reading.sexValues), std::move(reading.flaws), reading.twins};
  }

  KinshipList listKinships(const Inputs& inputs, Workspace& workspace) const {
    const Recorded recorded = recordedIn(inputs);
    // The default list would leave out the very pairs that those columns are given for.
    const bool wider = !inputs.has(paths_) && (recorded.twins || recorded.adoptees);
    KinshipList list = readKinships(wider ? std::vector<std::string>{"close-kin"} : inputs[paths_]);
    std::erase_if(list, [&](const ListedKinship& each) {
      return each.fromList && recorded.lackFor(each.route());
    });
    if (list.empty()) {
      throw Incomplete("To count these kinships, Kinscope needs {}.",
                       recorded.lackFor(readKinships(inputs[paths_]).at(0).route()).value_or(""));
    }
    const TwinTally& twins = workspace.keep<&KinshipCorrelations::loadPedigree>(*this).twins;
    if (twins.unknown == 0) return list;
    return withUnknownZygosity(list, twins_.identicalShare(inputs, twins));
  }

  Outcomes findOutcomes(const Inputs& inputs, Workspace& workspace) const {
    const std::optional<Column> born = inputs[cohorts_.birthYear];
    return outcomesOf(*workspace.keep<&KinshipCorrelations::loadPedigree>(*this).pedigree,
                      inputs[outcome_].numbers(), born ? yearsOf(*born) : Numbers(),
                      inputs[cohorts_]);
  }

  Correlations correlateKin(const Inputs& inputs, Workspace& workspace) const {
    PairRequest request{
        .pedigree = workspace.keep<&KinshipCorrelations::loadPedigree>(*this).pedigree,
        .people = workspace.keep<&KinshipCorrelations::findOutcomes>(*this).people,
        .weighting = inputs[estimator_]};
    std::vector<kinship::Pool> pools;
    for (const ListedKinship& each : workspace.keep<&KinshipCorrelations::listKinships>(*this)) {
      request.routes.push_back(each.route());
      pools.push_back(each.pool);
    }
    return correlate(std::move(request), std::move(pools), workspace.progress());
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
        {"kinships", "Kinships", kinships, Format::fixed(0)},
        {"pairs", "Pairs", pairs, Format::count()},
        {"blocks", "", static_cast<double>(study.found.blocks.blocks())}};
    report.basis = Basis::of(static_cast<double>(outcomes.used));
    declareValues(report);
    if (kinships == 0) {
      report.warnings.emplace_back(
          "No two people with an outcome are related in these ways. Check that the parents’ ids "
          "refer to the person’s id.");
    }
    if (!anyCorrelation) return report;
    report.figures = {correlationFigure(study)};
    if (inputs.has(kinship_)) {
      report.figures.push_back(kinship::familyTree(kinship::parsePool(inputs[kinship_])));
      report.figures.back().basis = Basis::impersonal();
    }
    report.followUps = {modelFollowUp(study)};
    return report;
  }

  static constexpr const char* kMore = "Spouses, estimator and intervals";

  DataOption data_{options_, {"data", "Data", "A file with one row per person."}};
  ColumnOption outcome_{options_,
                        {"outcome", "Outcome", "People without one still link relatives."},
                        data_,
                        outcomeRole()};
  TextsOption paths_{
      options_,
      {"paths", "Kinships", "Names, paths such as man.father.brother, or lists."},
      {"blood-relatives"},
      [this](const Inputs& inputs) { return kinshipSuggestions(recordedIn(inputs)); }};
  OptionalColumnOption id_{
      options_,
      {"id", "Person’s id", "Each person has one row."},
      data_,
      labelRole({"id", "person_id", "pid", "iid", "personid", "person"},
                [this](const Inputs& inputs) { return namesRelatives(inputs); })};
  OptionalColumnOption father_{
      options_,
      {"father", "Father’s id", "Empty or 0 if he is unknown."},
      data_,
      labelRole({"father_id", "father", "fatherid", "dadid", "pat", "sire"},
                [this](const Inputs& inputs) {
                  return !namesRelatives(inputs) && !inputs.has(twins_.pair);
                })};
  OptionalColumnOption mother_{
      options_,
      {"mother", "Mother’s id", "With only one parent’s id, siblings share that parent."},
      data_,
      labelRole({"mother_id", "mother", "motherid", "momid", "mat", "dam"})};
  ColumnOption sex_{
      options_, {"sex", "Sex", "Words or codes. The notes show the reading."}, data_, sexRole()};

  TwinOptions twins_{options_, data_};
  CohortOptions cohorts_{options_, data_};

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

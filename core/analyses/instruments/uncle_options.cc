#include "core/analyses/instruments/uncle_options.h"

#include <algorithm>

#include "core/analyses/instruments/shared_parts.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/sample.h"

namespace kinscope {
namespace {

constexpr const char* kMotherSection = "The mother's first stage";
constexpr const char* kKnownSection = "A known reliability";
constexpr const char* kCohortSection = "Relatives' cohorts";
constexpr const char* kProxySection = "Proxies from another data set";

std::optional<KnownRatio> knownRatio(std::optional<double> value, std::optional<double> se) {
  if (!value) return std::nullopt;
  return KnownRatio{*value, se.value_or(0)};
}

void requireCompleteTraits(const std::vector<TraitColumns>& traits) {
  const auto requireInAll = [&](auto has, const char* what) {
    const auto lacking = std::find_if_not(traits.begin(), traits.end(), has);
    if (lacking == traits.end() || std::none_of(traits.begin(), traits.end(), has)) return;
    throw Incomplete(
        "Still needed for {}: {}. The traits share one regression, so all or none have it.",
        inQuotes(lacking->father.name()), what);
  };
  requireInAll([](const TraitColumns& one) { return one.paternal.has_value(); },
               "Paternal uncle (paternal_uncle)");
  requireInAll([](const TraitColumns& one) { return one.maternal.has_value(); },
               "Maternal uncle (maternal_uncle)");
  for (const TraitColumns& trait : traits) {
    const std::string name = inQuotes(trait.father.name());
    if (!trait.paternal && (trait.maternal || !trait.reliability)) {
      throw Incomplete("Still needed for {}: Paternal uncle (paternal_uncle){}.", name,
                       trait.maternal ? "" : ", or a known reliability ratio (reliability)");
    }
    if (trait.proxy.men.has_value() != trait.proxy.women.has_value()) {
      throw Incomplete(
          "Still needed for {}: the proxies of both sexes (father_proxy and mother_proxy).", name);
    }
    if (trait.proxy.men && trait.siblingRatio) {
      throw Error("{} has both proxies and a sibling ratio (sibling_ratio). Keep one of them.",
                  name);
    }
  }
}

void requireDistinctColumns(const UncleProblem& problem) {
  std::vector<std::string> names = {problem.outcome.name()};
  for (const TraitColumns& trait : problem.traits) {
    for (const std::optional<Column>& column :
         {std::optional(trait.father), trait.paternal, trait.maternal}) {
      if (!column) continue;
      if (std::find(names.begin(), names.end(), column->name()) != names.end()) {
        throw Error("{} has two roles. Give the son, the father and each uncle his own column.",
                    inQuotes(column->name()));
      }
      names.push_back(column->name());
    }
  }
}

// Numbers the clusters in order of appearance. A row with none gets one of its own.
Column rankedClusters(const Column& cluster) {
  const Groups groups = groupsOf(cluster);
  std::vector<double> ranks;
  ranks.reserve(cluster.size());
  auto next = static_cast<double>(groups.count);
  for (const Code code : groups.codes) ranks.push_back(code == kMissingCode ? next++ : code);
  return Column::numeric(cluster.name(), std::move(ranks));
}

// Traits are standardised over all the rows that have a weight, so the sample drops no others.
void addSource(UncleRequest& request, const Table& table, std::string name,
               std::vector<Term> controls, Needs needs) {
  request.problem.sources.push_back({std::move(controls), needs.clusters});
  if (const std::optional<Column> cluster = needs.clusters) {
    needs.clusters = table.derived("ranked clusters:\n" + cluster->name(),
                                   [&] { return rankedClusters(*cluster); });
  }
  const Sample& sample = request.samples.emplace_back(table, needs);
  request.dataNames.push_back(std::move(name));
  // A subgroup, or counts, must give the draws of a table of just those rows.
  const bool ofWholeTable = !table.subgroup && !table.survey;
  request.bootstrap.clusterRanks.push_back(
      needs.clusters && ofWholeTable ? sample.numbers(*needs.clusters) : Numbers());
}

}  // namespace

TraitOptions::TraitOptions(OptionSet& owner, const DataOption& data, const DataOption& proxyData,
                           const Condition& standardizing)
    : father(owner, {"father", "Father", "His measured trait."}, data,
             {.guesses = {"father", "father_*", "*_father"}}),
      paternalUncle(owner,
                    {"paternal_uncle", "Paternal uncle", "The father's brother: the instrument."},
                    data,
                    {.guesses = {"paternal_uncle", "paternal_uncle_*", "*_paternal_uncle"},
                     .needed =
                         [this](const Inputs& inputs) {
                           return inputs.has(maternalUncle) || !inputs.has(reliability);
                         }}),
      maternalUncle(
          owner,
          {"maternal_uncle", "Maternal uncle", "The mother's brother, to estimate her effect."},
          data, {.guesses = {"maternal_uncle", "maternal_uncle_*", "*_maternal_uncle"}}),
      parents(owner,
              {"parents",
               "Parents who enter",
               "In the model of both parents.",
               {},
               whenGiven(maternalUncle)},
              {{Parents::Both, "both", "Both"},
               {Parents::FatherOnly, "father", "Father only"},
               {Parents::MotherOnly, "mother", "Mother only"}}),
      siblingRatio(owner,
                   {"sibling_ratio", "Sibling ratio",
                    "The brother–sister over the brothers' correlation; 1 if empty.",
                    kMotherSection, whenGiven(maternalUncle)},
                   {.positive = true}),
      siblingRatioSe(
          owner,
          {"sibling_ratio_se", "Its standard error", "The bootstrap draws the ratio too.",
           kMotherSection, whenGiven(siblingRatio)},
          {.min = 0}),
      fatherProxy(
          owner,
          {"father_proxy", "Men's proxy", "Such as school grades; replaces the sibling ratio.",
           kMotherSection, whenGiven(maternalUncle)},
          proxyData, {.needed = [this](const Inputs& inputs) { return inputs.has(motherProxy); }}),
      motherProxy(owner,
                  {"mother_proxy", "Women's proxy", "The same measure, for women.", kMotherSection,
                   whenGiven(maternalUncle)},
                  proxyData, {.needed = whenGiven(fatherProxy)}),
      proxyPaternalUncle(owner,
                         {"proxy_paternal_uncle", "The men's brother",
                          "In the proxies' data; by default named as the paternal uncle.",
                          kMotherSection, whenGiven(proxyData)},
                         proxyData),
      proxyMaternalUncle(owner,
                         {"proxy_maternal_uncle", "The women's brother",
                          "In the proxies' data; by default named as the maternal uncle.",
                          kMotherSection, whenGiven(proxyData)},
                         proxyData),
      reliability(owner,
                  {"reliability", "Reliability ratio",
                   "Corrects OLS on all rows, with or without uncles.", kKnownSection},
                  {.min = 0.01, .max = 1}),
      reliabilitySe(owner,
                    {"reliability_se", "Its standard error", "Taken as independent of this sample.",
                     kKnownSection, whenGiven(reliability)},
                    {.min = 0}),
      fatherCohort(owner,
                   {"father_cohort", "Father's cohort", "By default the son's.", kCohortSection,
                    standardizing},
                   data, {.accepts = Accepts::Anything}),
      paternalCohort(owner,
                     {"paternal_uncle_cohort", "Paternal uncle's cohort", "By default the son's.",
                      kCohortSection, standardizing},
                     data, {.accepts = Accepts::Anything}),
      maternalCohort(owner,
                     {"maternal_uncle_cohort", "Maternal uncle's cohort", "By default the son's.",
                      kCohortSection, standardizing},
                     data, {.accepts = Accepts::Anything}) {}

UncleOptions::UncleOptions(OptionSet& owner)
    : data_(owner),
      outcome_(owner, {"outcome", "Outcome", "The son's trait."}, data_,
               {.guesses = {"son", "son_*", "*_son"}}),
      traits_(owner, {"traits", "Traits", "Several enter one regression together."}, {"trait", 1},
              data_, proxyData_,
              Condition([this](const Inputs& inputs) { return inputs[standardize_]; })),
      controls_(owner, {"controls", "Controls", "Held fixed in every stage. Text gives dummies."},
                data_),
      standardize_(
          owner,
          {"standardize", "Standardise", "Gives each trait mean 0 and standard deviation 1."},
          true),
      cohort_(owner,
              {"cohort",
               "Within cohort",
               "Standardises within the values of this variable.",
               {},
               [this](const Inputs& inputs) { return inputs[standardize_]; }},
              data_, {.accepts = Accepts::Anything}),
      proxyData_(owner,
                 {"proxy_data", "Proxies' data", "By default the main data set.", kProxySection},
                 {.otherwise = &data_}),
      proxyControls_(owner,
                     {"proxy_controls", "Controls there", "Held fixed in the proxies' regressions.",
                      kProxySection, whenGiven(proxyData_)},
                     proxyData_),
      proxyWeights_(owner,
                    {"proxy_weights", "Weights there", "Sampling or analytic weights.",
                     kProxySection, whenGiven(proxyData_)},
                    proxyData_),
      proxyCluster_(owner,
                    {"proxy_cluster", "Clusters there", "The bootstrap draws them whole.",
                     kProxySection, whenGiven(proxyData_)},
                    proxyData_, {.accepts = Accepts::Anything}),
      weights_(owner, data_),
      errors_(owner, data_),
      level_(owner),
      draws_(owner,
             {"bootstrap", "Bootstrap draws", "For the model of both parents.", kInferenceSection},
             {.fallback = 200, .min = 10, .max = 100000}),
      seed_(owner, kInferenceSection) {}

bool UncleOptions::hasOwnProxyData(const Inputs& inputs) const {
  return proxyData_.dataName(inputs) != data_.dataName(inputs);
}

TraitColumns UncleOptions::readTrait(const Inputs& trait) const {
  const auto cohortOf = [&](const OptionalColumnOption& own) {
    return trait[standardize_] ? trait[trait.has(own) ? own : cohort_] : std::nullopt;
  };
  TraitColumns columns{
      .father = trait[traits_->father],
      .paternal = trait[traits_->paternalUncle],
      .maternal = trait[traits_->maternalUncle],
      .fatherCohort = cohortOf(traits_->fatherCohort),
      .paternalCohort = cohortOf(traits_->paternalCohort),
      .maternalCohort = cohortOf(traits_->maternalCohort),
      .reliability = knownRatio(trait[traits_->reliability], trait[traits_->reliabilitySe])};
  if (!columns.maternal) return columns;
  columns.parents = trait[traits_->parents];
  columns.siblingRatio = knownRatio(trait[traits_->siblingRatio], trait[traits_->siblingRatioSe]);
  columns.proxy = {trait[traits_->fatherProxy], trait[traits_->motherProxy]};
  return columns;
}

void UncleOptions::readProxyUncles(const Inputs& trait, TraitColumns& columns) const {
  const auto find = [&](const OptionalColumnOption& option, const Column& namesake) {
    if (std::optional<Column> column = trait[option]) return std::move(*column);
    if (const Column* same = trait[proxyData_].find(namesake.name())) return *same;
    throw Incomplete("Still needed for {}: {} ({}), since the proxies' data have no {}.",
                     inQuotes(columns.father.name()), option.about().label, option.name(),
                     inQuotes(namesake.name()));
  };
  columns.proxy.paternal = find(traits_->proxyPaternalUncle, columns.paternal.value());
  columns.proxy.maternal = find(traits_->proxyMaternalUncle, columns.maternal.value());
}

UncleRequest UncleOptions::read(const Inputs& inputs) const {
  const Table& table = inputs[data_];
  UncleRequest request{.problem = {.outcome = inputs[outcome_],
                                   .standardize = inputs[standardize_],
                                   .level = inputs[level_]},
                       .bootstrap = {{inputs[draws_], inputs[seed_]}},
                       .truth = table.subgroup ? nullptr : table.origin<FamiliesTruth>()};
  UncleProblem& problem = request.problem;
  if (problem.standardize) problem.cohort = inputs[cohort_];
  const std::vector<Inputs> traits = inputs[traits_];
  for (const Inputs& trait : traits) problem.traits.push_back(readTrait(trait));
  requireCompleteTraits(problem.traits);
  requireDistinctColumns(problem);
  addSource(request, table, data_.dataName(inputs), inputs[controls_],
            inputs[errors_].needs(inputs[weights_]));
  const auto hasProxy = [](const TraitColumns& trait) { return trait.proxy.men.has_value(); };
  if (hasOwnProxyData(inputs) && std::ranges::any_of(problem.traits, hasProxy)) {
    for (std::size_t i = 0; i < traits.size(); ++i) readProxyUncles(traits[i], problem.traits[i]);
    addSource(request, inputs[proxyData_], proxyData_.dataName(inputs), inputs[proxyControls_],
              {.weights = inputs[proxyWeights_], .clusters = inputs[proxyCluster_]});
  }
  for (const Sample& sample : request.samples) {
    if (inputs.has(draws_)) requireNoReplicates(sample.sampling());
  }
  return request;
}

}  // namespace kinscope

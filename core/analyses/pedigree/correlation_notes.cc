#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/pedigree/correlation_report.h"
#include "core/base/text.h"

namespace kinscope::pedigree {
namespace {

template <typename Test>
bool anyShown(const CorrelationStudy& study, const Test& test) {
  for (std::size_t i = 0; i < study.kinships.size(); ++i) {
    if (study.shows(i) && test(study.kinships[i])) return true;
  }
  return false;
}

std::string kinRules(const CorrelationStudy& study, const GenealogyColumns& columns) {
  std::vector<std::string> rules;
  const bool father = columns.parent[kMale].has_value(),
             mother = columns.parent[kFemale].has_value();
  if (father && mother) {
    rules.emplace_back("Siblings share both parents.");
  } else if (father || mother) {
    rules.push_back(fmt::format("Siblings share their {}, so half-siblings are among them.",
                                father ? "father" : "mother"));
  }
  if (columns.twins && !rules.empty()) rules.emplace_back("Pairs of twins are not among siblings.");
  if (columns.adopted) {
    rules.emplace_back("An adoptee is a child or a sibling only in kinships that say “adopted”.");
  }
  if ((father && mother) || columns.spouse) {
    rules.push_back(
        fmt::format("Spouses share a child{}.",
                    columns.spouse ? " or are named in " + inQuotes(columns.spouse->name()) : ""));
  }
  if (anyShown(study, [](const ListedKinship& each) { return each.route().remarries(); })) {
    rules.emplace_back(
        "Half and step kin have both parents known, and a stepparent is any other spouse of a "
        "parent, earlier or later.");
  }
  rules.emplace_back("A pair counts once, however many walks join it.");
  return join(rules, " ");
}

}  // namespace

void addConventions(Report& report, const CorrelationStudy& study, const GenealogyColumns& columns,
                    const OutcomeOptions& outcome, Weighting weighting) {
  if (outcome.bySex || outcome.byCohort) {
    std::vector<std::string> groups;
    if (outcome.bySex) groups.emplace_back("sex");
    if (outcome.byCohort) groups.push_back(exactText(outcome.cohortYears) + "-year birth cohort");
    report.notes.push_back("The outcome is standardised within each " + listed(groups) + ".");
  }
  report.notes.push_back(
      kinRules(study, columns) +
      (weighting == Weighting::Pairs
           ? " Correlations are Pearson’s over the pairs."
           : " Products are averaged within each family first, so that families weigh alike."));
}

void describeTwins(Report& report, const CorrelationStudy& study, const TwinTally& twins,
                   bool shareGiven, double share) {
  std::vector<std::string> kinds;
  const auto add = [&](std::size_t pairs, const char* kind) {
    if (pairs > 0) kinds.push_back(counted(pairs, "pair") + " " + kind);
  };
  add(twins.identical, "of identical twins");
  add(twins.fraternalOfOneSex + twins.twoSexes, "of fraternal twins");
  add(twins.unknown, "of twins of unknown zygosity");
  if (kinds.empty()) kinds.emplace_back("no pair of twins");
  if (twins.alone > 0)
    kinds.push_back(counted(twins.alone, "person", "people") + " whose twin has no row");
  report.notes.push_back("The file has " + listed(kinds) + ".");

  if (!anyShown(study, [](const ListedKinship& each) { return !each.pool.single(); })) return;
  const TwinTally::Basis basis = twins.identicalAmongUnknown().basis;
  const std::string taken = fmt::format(
      "A model takes {} of the twins of unknown zygosity as identical", percentText(share));
  if (shareGiven) {
    report.notes.push_back(taken + ".");
  } else if (basis == TwinTally::Basis::KnownPairs) {
    report.notes.push_back(taken + ", as among the known pairs of one sex.");
  } else if (basis == TwinTally::Basis::Weinberg) {
    report.notes.push_back(
        taken + ", by Weinberg’s rule: fraternal twins are as often of one sex as of two.");
  } else {
    report.warnings.push_back(
        taken +
        ", since nothing in the file tells their share. Enter it as “Identical, if unknown”.");
  }
}

void warnOfPooledSexes(Report& report, const KinshipList& kinships, const Outcomes& outcomes) {
  constexpr double kLargeGap = 0.25;
  const auto pools = [](const ListedKinship& each) {
    return each.path().start == kEitherSex || each.path().steps.back().sex == kEitherSex;
  };
  if (!(std::abs(outcomes.sexGap) > kLargeGap) || std::ranges::none_of(kinships, pools)) return;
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

FollowUp modelFollowUp(const CorrelationStudy& study) {
  FollowUp followUp{
      "Fit a model to these correlations",
      "correlations",
      "kinship-fit",
      {{"path", "path"}, {"correlation", "correlation"}, {"weight", "weight"}, {"se", "se"}}};
  const auto beyondTwins = [](const ListedKinship& each) {
    return each.path().steps.size() > 1 || !joinsTwins(each.route().family());
  };
  const auto identical = [](const ListedKinship& each) {
    return each.path().count(kinship::Tie::IdenticalTwin) > 0;
  };
  const auto twoSexes = [](const ListedKinship& each) {
    const Sex first = each.path().start;
    return each.path().count(kinship::Tie::Twin) > 0 &&
           (first == kEitherSex || first != each.path().sexOf(1));
  };
  if (anyShown(study, beyondTwins) || !anyShown(study, identical)) return followUp;
  // Twins alone identify no model without the classical assumptions: parents who pair at random,
  // and nothing that twins share beyond their genes and their home.
  Fields fixed = {{"rho_ym_yf", 0.0}, {"twin_share", 0.0}, {"identical_share", 0.0}};
  if (!anyShown(study, twoSexes)) fixed.set("cov_x", 0.0);
  followUp.label = "Fit the classical twin model";
  followUp.options.set("model", "genetic");
  followUp.options.set("fixed", fixed);
  return followUp;
}

}  // namespace kinscope::pedigree

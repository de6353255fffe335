#include "core/analyses/kinship/labels.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

struct Wording {
  const char* symbol;
  const char* meaning;  // empty where that of the quantity before it serves
  bool ofChildren = false;
};

const Wording& wordingOf(Quantity quantity) {
  static constexpr std::array<Wording, kQuantities> kWordings = {
      {{"β", "β is the direct effect of the parents’ outcome y.", true},
       {"γ", "γ is the persistence of the latent factor z.", true},
       {"α(y)", "α is the father’s share in what parents pass on.", true},
       {"α(z)", "α is the father’s share in what parents pass on.", true},
       {"Var(z)", ""},
       {"Var(x)", "x is what siblings share in the outcome and do not pass on."},
       {"Var(e)", "e is what siblings share in z, beyond their parents’ z."},
       {"Cov(x)", "Cov is between a brother and a sister."},
       {"Cov(e)", ""},
       {"ρ(z, z)", "ρ is a correlation of spouses, the husband first."},
       {"ρ(z, y)", ""},
       {"ρ(y, z)", ""},
       {"ρ(y, y)", "ρ is a correlation of spouses, the husband first."},
       {"Var(g)", "g is the genetic factor."},
       {"r", "r and τ are the slopes of a wife’s z and y on her husband’s."},
       {"τ", ""},
       {"Cov(ω, ε)", "ω and ε are the residuals of those two regressions."},
       {"Twins’ u",
        "u and v are a person’s own parts of y and z, of which twins have a share in common."},
       {"Identical twins’ u",
        "The share for identical twins is of the u that other twins do not share."},
       {"Identical twins’ v",
        "u and v are a person’s own parts of y and z, of which twins have a share in common."},
       {"Paternal half-sibs",
        "Half-siblings have a share of what siblings have in common, e and x."},
       {"Maternal half-sibs",
        "Half-siblings have a share of what siblings have in common, e and x."},
       {"Stepsiblings’ x", "Stepsiblings have a share of x in common."},
       {"Adoptees’ z", "An adoptee receives a share of the z that an own child would."}}};
  return kWordings[static_cast<std::size_t>(quantity)];
}

}  // namespace

std::string modelTitle(Model model) {
  constexpr std::array<const char*, kModels.size()> kTitles = {
      "Male line", "Assortative", "General", "Latent factor", "Genetic", "Two factors"};
  return kTitles[static_cast<std::size_t>(model)];
}

std::vector<Choice<Model>> modelChoices(Model first) {
  std::vector<Choice<Model>> choices;
  for (const Model model : kModels) {
    choices.insert(model == first ? choices.begin() : choices.end(),
                   {model, modelName(model), modelTitle(model)});
  }
  return choices;
}

std::vector<Choice<PathSet>> pathSetChoices(PathSet first) {
  std::vector<Choice<PathSet>> choices = {
      {PathSet::NuclearFamily, "nuclear-family", "The nuclear family"},
      {PathSet::BloodRelatives, "blood-relatives", "Also grandparents, uncles, cousins"},
      {PathSet::InLaws, "in-laws", "Also in-laws"},
      {PathSet::DistantInLaws, "distant-in-laws", "Also distant in-laws"},
      {PathSet::MaleLine, "male-line", "Men related through men"}};
  std::stable_partition(choices.begin(), choices.end(),
                        [&](const Choice<PathSet>& choice) { return choice.value == first; });
  return choices;
}

std::string parameterLabel(const Parameter& parameter) {
  const Wording& wording = wordingOf(parameter.quantity);
  if (parameter.sex == kEitherSex) return wording.symbol;
  const BySex<const char*> people = wording.ofChildren ? BySex<const char*>{"sons", "daughters"}
                                                       : BySex<const char*>{"men", "women"};
  return std::string(wording.symbol) + ", " + people[parameter.sex];
}

std::string nameInProse(const Parameter& parameter) {
  std::string label = parameterLabel(parameter);
  return parameter.sex == kEitherSex ? label : label.replace(label.rfind(", "), 2, " of ");
}

Cell parameterCell(const Parameter& parameter) {
  return Cell::keyed(parameter.name(), parameterLabel(parameter));
}

Cell statusCell(const ParameterStatus& status, bool weak) {
  if (!status.free) return Cell::keyed("fixed", "Fixed");
  if (!status.identified) return Cell::keyed("not-identified", "Not identified");
  if (status.onLowerBound) return Cell::keyed("lower-bound", "On lower bound");
  if (status.onUpperBound) return Cell::keyed("upper-bound", "On upper bound");
  if (weak) return Cell::keyed("weak", "Weakly identified");
  return Cell::keyed("identified", "Identified");
}

std::vector<Keyword> parameterKeywords(Model model, KinQuantities kin) {
  std::vector<Keyword> keywords;
  for (const Parameter& parameter : parametersOf(model, kin)) {
    keywords.push_back({parameter.name(), parameterLabel(parameter)});
  }
  return keywords;
}

std::vector<Keyword> stemKeywords(Model model) {
  std::vector<Keyword> keywords;
  for (const Parameter& parameter : parametersOf(model)) {
    if (parameter.sex != kMale) continue;
    keywords.push_back({parameter.stem(), parameterLabel({parameter.quantity})});
  }
  return keywords;
}

std::string parameterLegend(const Specification& specification) {
  std::vector<std::string> sentences;
  if (specification.model == Model::Genetic) sentences.emplace_back("z is the genetic factor.");
  for (const Parameter& parameter : specification.parameters()) {
    const std::string meaning = wordingOf(parameter.quantity).meaning;
    if (!meaning.empty() && std::count(sentences.begin(), sentences.end(), meaning) == 0) {
      sentences.push_back(meaning);
    }
  }
  return join(sentences, " ");
}

}  // namespace kinscope::kinship

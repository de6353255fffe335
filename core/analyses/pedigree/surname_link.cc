#include "core/analyses/pedigree/link_report.h"
#include "core/analyses/pedigree/pedigree.h"
#include "core/analyses/pedigree/person_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/data/id_references.h"
#include "core/pedigree/outcomes.h"
#include "core/report/declarations.h"
#include "core/stats/summary.h"

namespace kinscope::pedigree {
namespace {

using surnames::Ignore;
using surnames::Match;

const char* spellingRule(Ignore ignore) {
  constexpr std::array<const char*, 4> kRules = {
      "letter case and outer spaces", "letter case, spaces, hyphens, apostrophes and full stops",
      "letter case, spaces, hyphens, apostrophes, full stops and accents, but ñ is not n",
      "letter case, spaces, hyphens, apostrophes, full stops and accents, and ñ is n"};
  return kRules[static_cast<std::size_t>(ignore)];
}

Column agesIn(double year, const Numbers& birthYears) {
  std::vector<double> ages(birthYears.begin(), birthYears.end());
  for (double& age : ages) age = year - age;
  return Column::numeric("age", std::move(ages), {.variable = "Age in " + exactText(year)});
}

void requireBothGenerations(const LinkStudy& study) {
  const Summary years = summarize(study.census.birthYear);
  if (years.count == 0) throw Error("No row has a birth year.");
  const std::string range =
      fmt::format("The birth years run from {} to {}.", exactText(years.min), exactText(years.max));
  const std::string from = exactText(study.options.bornFrom);
  if (study.younger() == 0) {
    throw Error("Nobody was born from {} to {}. {}", from, exactText(study.options.bornTo), range);
  }
  if (study.links.olderCouples == 0) {
    throw Error(
        "No man and woman who were both born before {} are a couple, so no parents can be "
        "found. {} Check those years and the column that gives the couples.",
        from, range);
  }
}

void addLinkNotes(Report& report, const LinkStudy& study, bool subgroup) {
  const surnames::LinkOptions& options = study.options;
  const std::size_t outside = study.count(Match::Outside);
  report.notes.push_back(fmt::format(
      "Of {}, {} are of the younger generation, born from {} to {}, and {} of the older.{}",
      counted(study.links.match.size(), "person", "people"),
      counted(study.younger(), "person", "people"), exactText(options.bornFrom),
      exactText(options.bornTo), counted(study.count(Match::Older), "person", "people"),
      outside == 0 ? ""
                   : fmt::format(" Born later{} or with no birth year: {}.",
                                 subgroup ? ", outside the subgroup" : "", withCommas(outside))));
  report.notes.push_back(fmt::format(
      "Parents are the only one of the {} whose first surnames are the child’s two, if both are at "
      "least {} years older. Two older people are siblings if they alone share both surnames.",
      counted(study.links.olderCouples, "older couple"), exactText(options.leastAgeGap)));
  report.notes.push_back(
      fmt::format("Surnames are compared without {}.", spellingRule(options.ignore)));
}

class SurnameLink final : public Analysis {
 public:
  SurnameLink()
      : Analysis({.kind = "surname-link",
                  .question = "Who is related to whom in a census?",
                  .method = "Linking by two surnames",
                  .topic = Topic::Kinship,
                  .citation = kKinshipCitation,
                  .takes = {.designs = false, .counts = false, .resampling = false},
                  .names = {"Families in {data}, linked by surnames"},
                  .hasEstimates = false}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const surnames::LinkOptions options{inputs[bornFrom_], inputs[bornTo_], inputs[ageGap_],
                                        inputs[ignore_]};
    requireYearsInOrder(options.bornFrom, options.bornTo);
    Report report;
    const surnames::Census census = readCensus(inputs, report, workspace.progress());
    surnames::Links links = linkCensus(census, options, workspace.progress());
    const std::optional<SharedArray<Row>>& subgroup = inputs[data_].subgroup;
    if (subgroup) restrictYounger(links, *subgroup);
    const LinkStudy study{census, options, links};
    requireBothGenerations(study);

    const auto younger = static_cast<double>(study.younger());
    const auto matched = static_cast<double>(study.count(Match::Found));
    const Basis found = study.byResult().front();
    report.basis = Basis::of(younger);
    report.values = {
        {"n", "", static_cast<double>(links.match.size()), Format::count()},
        {"younger", "Younger generation", younger, Format::count()},
        {"matched", "Parents found", matched, Format::count(), found},
        {"match_rate", "", matched / younger, {}, found},
        {"match_percent", "Match rate (%)", 100 * matched / younger, Format::fixed(1), found},
        {"older_couples", "", static_cast<double>(links.olderCouples), Format::count()},
        {"older_siblings", "Pairs of older siblings",
         static_cast<double>(links.olderSiblings.size()), Format::count()}};
    declareValues(report);
    const std::optional<Column> outcome = inputs[outcome_];
    std::vector<Column> compared = {agesIn(options.bornTo, census.birthYear)};
    if (outcome) compared.push_back(*outcome);
    report.figures = {matchFigure(study)};
    report.tables = {matchTable(study), selectionTable(study, compared)};
    if (inputs.has(trueFather_) || inputs.has(trueMother_)) {
      addAccuracy(report, study,
                  accuracyOf(links, census, trueParents(inputs, report, workspace.progress())));
    }
    report.tables.push_back(
        {.name = "pedigree",
         .title = "The linked pedigree",
         .microdata = true,
         .data = std::make_shared<const Table>(linkedPedigree(inputs[data_], study))});
    addLinkNotes(report, study, subgroup.has_value());

    Fields next = {{"id", "link_id"},
                   {"father", "link_father"},
                   {"mother", "link_mother"},
                   {"spouse", "link_spouse"},
                   {"sex", "link_sex"},
                   {"birth_year", inputs[birthYear_].name()},
                   {"standardize", "sex-cohort"}};
    if (outcome) next.set("outcome", outcome->name());
    report.followUps = {{"Correlate these relatives", "pedigree", "kinship-correlations", next}};
    return report;
  }

 private:
  surnames::Census readCensus(const Inputs& inputs, Report& report, Progress& progress) const {
    const std::optional<Column> partner = inputs[partner_], household = inputs[household_];
    if (!partner && !household) {
      throw Incomplete(
          "Choose the partner’s id (option “partner”) or the household (“household”).");
    }
    if (inputs[first_].name() == inputs[second_].name()) {
      throw Error("{} cannot be both the first and the second surname.",
                  inQuotes(inputs[first_].name()));
    }
    for (const Column& surname : {inputs[first_], inputs[second_]}) {
      if (groupsOf(surname).count > 1) continue;
      report.warnings.push_back(
          inQuotes(surname.name()) +
          " is empty or the same for everyone, so it cannot tell families apart.");
    }
    Sexes sexes = readSexes(inputs[sex_], inputs[sexValues_]);
    report.notes.push_back(sexCodingNote(inputs[sex_], sexes.values));
    const Numbers years = yearsOf(inputs[birthYear_]);
    surnames::Couples couples =
        partner ? surnames::couplesByPartner(idColumnOf(inputs), asIds(*partner, inputs, report),
                                             sexes.ofRow, progress)
                : surnames::couplesByHousehold(*household, sexes.ofRow, years, inputs[bornFrom_]);
    if (!couples.unclear.empty()) {
      report.warnings.push_back(fmt::format(
          "The partner cannot be told in {}: {}. These people are in no couple.",
          rowsText(couples.unclear),
          partner ? "he or she has no row, is not of the opposite sex, or has another partner"
                  : "the household has several older men or several older women"));
    }
    return {inputs[first_], inputs[second_], std::move(sexes.ofRow), years,
            std::move(couples.partner)};
  }

  Column idColumnOf(const Inputs& inputs) const {
    if (const std::optional<Column> id = inputs[id_]) return *id;
    throw Incomplete("Choose the person’s id (option “id”), to which the other ids refer.");
  }

  // Without codes such as -1, and with the leading zeros of the ids that they refer to.
  Column asIds(const Column& references, const Inputs& inputs, Report& report) const {
    const Column ids = idColumnOf(inputs);
    const RespelledReferences padded =
        paddedLike(withoutNegativeCodes(references, ids).column, ids);
    if (!padded.example.empty()) report.warnings.push_back(padded.warning(ids));
    return padded.column;
  }

  BySex<std::vector<Person>> trueParents(const Inputs& inputs, Report& report,
                                         Progress& progress) const {
    const std::optional<Column> father = inputs[trueFather_], mother = inputs[trueMother_];
    if (!father || !mother)
      throw Incomplete("Choose both the true father and the true mother, or neither.");
    const std::array<Column, 2> columns = {asIds(*father, inputs, report),
                                           asIds(*mother, inputs, report)};
    References parents = resolveIds(idColumnOf(inputs), columns, progress);
    for (const Sex sex : kinship::kSexes) {
      for (Row row = 0; row < father->size(); ++row) {
        if (isZeroId(columns[sex], row)) parents.columns[sex][row] = kNobody;
      }
    }
    return {std::move(parents.columns[kMale]), std::move(parents.columns[kFemale])};
  }

  static constexpr const char* kMore = "Household and outcome";
  static constexpr const char* kRules = "Rules of the match";
  static constexpr const char* kCheck = "Check against known parents";

  DataOption data_{options_, {"data", "Data", "A census with one row per person."}};
  ColumnOption first_{options_,
                      {"first_surname", "First surname", "The one that comes from the father."},
                      data_,
                      labelRole({"first_surname", "surname1", "apellido1", "paternal_surname"})};
  ColumnOption second_{options_,
                       {"second_surname", "Second surname", "The one that comes from the mother."},
                       data_,
                       labelRole({"second_surname", "surname2", "apellido2", "maternal_surname"})};
  ColumnOption sex_{
      options_, {"sex", "Sex", "Words or codes. The notes show the reading."}, data_, sexRole()};
  ColumnOption birthYear_{
      options_, {"birth_year", "Birth year", "A year or a date."}, data_, birthYearRole()};
  NumberOption bornFrom_{
      options_, {"born_from", "Born from", "The younger generation’s first year."}, {}};
  NumberOption bornTo_{
      options_, {"born_to", "Born up to", "The younger generation’s last year."}, {}};
  OptionalColumnOption id_{options_,
                           {"id", "Person’s id", "Needed with the partner’s id."},
                           data_,
                           labelRole({"id", "person_id", "pid"}, [this](const Inputs& inputs) {
                             return inputs.has(partner_) || inputs.has(trueFather_);
                           })};
  OptionalColumnOption partner_{
      options_,
      {"partner", "Partner’s id", "Empty or 0 for none. Or name a household, below."},
      data_,
      labelRole({"partner_id", "partner", "spouse_id", "spouse"},
                [this](const Inputs& inputs) { return !inputs.has(household_); })};
  OptionalColumnOption household_{
      options_,
      {"household", "Household", "Its one older man and one older woman are a couple.", kMore,
       [this](const Inputs& inputs) { return !inputs.has(partner_); }},
      data_,
      labelRole({"household", "household_id", "hhid", "couple_id"},
                [this](const Inputs& inputs) { return !inputs.has(partner_); })};
  OptionalColumnOption outcome_{
      options_,
      {"outcome", "Outcome", "To compare the matched with the unmatched.", kMore},
      data_,
      outcomeRole()};
  NumberOption ageGap_{options_,
                       {"age_gap", "Least age gap", "Between each parent and the child.", kRules},
                       {.fallback = 16, .min = 0, .max = 60}};
  ChoiceOption<Ignore> ignore_{
      options_,
      {"ignore", "Ignore in surnames", "Letter case is always ignored.", kRules},
      {{Ignore::Accents, "accents", "Punctuation and accents, but not ñ"},
       {Ignore::Tilde, "tilde", "Punctuation, accents and ñ"},
       {Ignore::Punctuation, "punctuation", "Punctuation and spaces"},
       {Ignore::Case, "case", "Nothing else"}}};
  OptionalColumnOption trueFather_{
      options_,
      {"true_father", "True father’s id", "Where it is known.", kCheck},
      data_,
      labelRole({"true_father_id"},
                [this](const Inputs& inputs) { return inputs.has(trueMother_); })};
  OptionalColumnOption trueMother_{
      options_,
      {"true_mother", "True mother’s id", "Where it is known.", kCheck},
      data_,
      labelRole({"true_mother_id"}, whenGiven(trueFather_))};
  SexValueOptions sexValues_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeSurnameLink() { return std::make_unique<SurnameLink>(); }

}  // namespace kinscope::pedigree

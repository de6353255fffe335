#include "core/analyses/pedigree/cohort_options.h"

#include "core/analyses/pedigree/person_options.h"
#include "core/base/error.h"

namespace kinscope::pedigree {
namespace {

constexpr const char* kCohortSection = "Sexes and cohorts";

}  // namespace

CohortOptions::CohortOptions(OptionSet& owner, const DataOption& data)
    : standardize(owner,
                  {"standardize", "Standardise within",
                   "Removes gaps and trends in mean and spread.", kCohortSection},
                  {{Within::Nothing, "none", "Nothing"},
                   {Within::Sex, "sex", "Sex"},
                   {Within::Cohort, "cohort", "Cohort"},
                   {Within::SexAndCohort, "sex-cohort", "Sex and cohort"}}),
      birthYear(owner, {"birth_year", "Birth year", "A year or a date.", kCohortSection}, data,
                birthYearRole([this](const Inputs& inputs) { return needsBirthYear(inputs); })),
      cohortYears(owner,
                  {"cohort_years", "Years in a cohort", "1 takes each year apart.", kCohortSection,
                   [this](const Inputs& inputs) { return inputs[standardize] >= Within::Cohort; }},
                  {.fallback = 5, .min = 1, .max = 1000}),
      bornFrom(owner, {"born_from", "Born from", "The first year of a window.", kCohortSection}),
      bornTo(owner, {"born_to", "Born up to", "The window’s last year.", kCohortSection}),
      window(owner,
             {"window", "The window binds", "Two of one generation are always both within it.",
              kCohortSection},
             {{WindowOn::Both, "both", "Both of a pair"},
              {WindowOn::Younger, "younger", "The younger generation"}}) {}

bool CohortOptions::needsBirthYear(const Inputs& inputs) const {
  return inputs[standardize] >= Within::Cohort || inputs.has(bornFrom) || inputs.has(bornTo);
}

OutcomeOptions CohortOptions::read(const Inputs& inputs) const {
  if (needsBirthYear(inputs) && !inputs.has(birthYear)) {
    throw Incomplete("Choose the birth year (option “birth_year”): cohorts and a window need it.");
  }
  const Within within = inputs[standardize];
  OutcomeOptions options{.bySex = within == Within::Sex || within == Within::SexAndCohort,
                         .byCohort = within >= Within::Cohort,
                         .cohortYears = inputs[cohortYears],
                         .bornFrom = inputs[bornFrom],
                         .bornTo = inputs[bornTo],
                         .windowOnYounger = inputs[window] == WindowOn::Younger,
                         .subgroup = inputs[birthYear.data()].subgroup};
  if (options.bornFrom && options.bornTo) requireYearsInOrder(*options.bornFrom, *options.bornTo);
  return options;
}

}  // namespace kinscope::pedigree

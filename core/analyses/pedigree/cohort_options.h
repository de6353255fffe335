#pragma once

#include "core/options/data_options.h"
#include "core/options/scalar_options.h"
#include "core/pedigree/outcomes.h"

namespace kinscope::pedigree {

// Whose outcomes count in kinship correlations, and within which groups they are standardised.
class CohortOptions {
 public:
  enum class Within { Nothing, Sex, Cohort, SexAndCohort };
  enum class WindowOn { Both, Younger };

  CohortOptions(OptionSet& owner, const DataOption& data);
  OutcomeOptions read(const Inputs& inputs) const;

  ChoiceOption<Within> standardize;
  OptionalColumnOption birthYear;
  NumberOption cohortYears;
  OptionalNumberOption bornFrom, bornTo;
  ChoiceOption<WindowOn> window;

 private:
  bool needsBirthYear(const Inputs& inputs) const;
};

}  // namespace kinscope::pedigree

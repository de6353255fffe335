#pragma once

#include <optional>

#include "core/pedigree/pair_counter.h"

namespace kinscope::pedigree {

struct OutcomeOptions {
  // Standardise to mean 0 and standard deviation 1 within each sex, each cohort, or both at once.
  bool bySex = false, byCohort = false;
  double cohortYears = 5;
  // Only the outcomes of those born in these years count. The others still link relatives.
  std::optional<double> bornFrom, bornTo;
  bool windowOnYounger = false;  // then the older of a pair may be born at any time
  // And only those of these rows, if it is set.
  std::optional<SharedArray<Row>> subgroup;
};

struct Outcomes {
  CountedPeople people;  // the outcomes have the mean 0 and the deviation 1
  std::size_t used = 0;
  std::size_t onlyAsOlder = 0;  // of those: outside a window on the younger generation
  // Why the other rows have none.
  std::size_t missing = 0, withoutBirthYear = 0, outsideWindow = 0, inConstantGroup = 0;
  std::size_t outsideSubgroup = 0;
  // The mean of men less that of women, in standard deviations.
  double sexGap = kMissing;
};

// `outcome` and `birthYears` are by row. The second may be empty unless the options need it.
Outcomes outcomesOf(const Pedigree& pedigree, std::span<const double> outcome,
                    std::span<const double> birthYears, const OutcomeOptions& options);

// The numbers of a column as they are, or the years of its dates.
Numbers yearsOf(const Column& column);

}  // namespace kinscope::pedigree

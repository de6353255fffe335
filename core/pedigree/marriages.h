#pragma once

#include <span>
#include <vector>

#include "core/pedigree/genealogy.h"
#include "core/pedigree/inheritance.h"

namespace kinscope::pedigree {

using Couple = BySex<Person>;

// Of one generation.
struct Marriages {
  // Places in `couples`.
  struct Remarriage {
    std::size_t second;
    BySex<std::size_t> firsts;  // of its husband and its wife
  };
  std::vector<Couple> couples;  // the first marriages in random order, and then the second
  std::vector<Remarriage> remarriages;
};

// Marries the last of `people`, who have those traits: all but the surplus of one sex, and nobody
// to a sibling or half-sibling. From the share `remarriage` of the couples, one partner then
// searches anew among the others who do.
Marriages marry(const Genealogy& people, std::span<const Traits> traits,
                const Inheritance& inheritance, double remarriage, Random& random);

}  // namespace kinscope::pedigree

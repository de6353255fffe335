#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/data/column.h"
#include "core/kinship/path.h"
#include "core/pedigree/ids.h"

namespace kinscope::pedigree {

using kinship::BySex;
using kinship::kEitherSex;
using kinship::kFemale;
using kinship::kMale;
using kinship::Sex;

struct Sexes {
  std::vector<Sex> ofRow;  // kEitherSex where it is unknown
  // The column's values that were read as male, as female and as unknown.
  std::array<std::vector<std::string>, 3> values;
};

// Reads a column of sexes. For each sex the first of these that applies decides:
//
//  1. the value in `stated`;
//  2. words, in the cells or in their value labels, in any case: M, male, man; F, female, woman;
//  3. the value that most of `parents` of that sex have;
//  4. 1 for men and 2 for women; or 1 for the sex after which a 0/1 column is named.
//
// Once one sex is known, a single value that is left is the other. Throws an Error if none applies.
Sexes readSexes(const Column& column, const BySex<std::string>& stated,
                const BySex<std::span<const Person>>& parents = {});

}  // namespace kinscope::pedigree

#pragma once

#include <span>
#include <vector>

#include "core/pedigree/sexes.h"

namespace kinscope::surnames {

using pedigree::kNobody;
using pedigree::Person;

// The couples of a census: a man and a woman who are each other's only partner.
struct Couples {
  std::vector<Person> partner;  // by row
  std::vector<Row> unclear;     // the rows whose partner cannot be told
};

// From each person's partner's id. It is enough that one of the two names the other. A claim is
// unclear if that partner has no row, is not of the opposite sex, or has another claim.
Couples couplesByPartner(const Column& id, const Column& partner, std::span<const kinship::Sex> sex,
                         Progress& progress);

// From a number that people share. A household has a couple if those of its members who were born
// before `bornBefore` are one man and one woman. With more of either it is unclear.
Couples couplesByHousehold(const Column& household, std::span<const kinship::Sex> sex,
                           std::span<const double> birthYear, double bornBefore);

}  // namespace kinscope::surnames

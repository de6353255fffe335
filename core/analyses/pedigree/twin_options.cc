#include "core/analyses/pedigree/twin_options.h"

#include <algorithm>
#include <cmath>

#include "core/analyses/pedigree/person_options.h"
#include "core/base/error.h"

namespace kinscope::pedigree {
namespace {

constexpr const char* kTwinSection = "Twins and adoptees";
constexpr double kLeastShare = 0.01;

}  // namespace

TwinOptions::TwinOptions(OptionSet& owner, const DataOption& data)
    : pair(
          owner,
          {"twin_pair", "Twin pair", "An id that both twins have. Empty for others.", kTwinSection},
          data,
          labelRole({"twin_pair", "twin_pair_id", "pair", "pair_id", "tvparnr"},
                    whenGiven(zygosity))),
      zygosity(owner,
               {"zygosity", "Zygosity", "MZ or DZ, identical or fraternal. Empty if unknown.",
                kTwinSection},
               data, labelRole({"zygosity", "zyg", "zygos"})),
      adopted(owner,
              {"adopted", "Adopted", "True where the parents’ ids are of adoptive parents.",
               kTwinSection},
              data, labelRole({"adopted", "adoptee", "is_adopted"})),
      unknownIdentical(
          owner,
          {"unknown_identical", "Identical, if unknown",
           "Their share of such pairs. Leave empty to work it out.", kTwinSection, whenGiven(pair)},
          {.min = kLeastShare, .max = 1 - kLeastShare}),
      identical(owner, {"identical", "Value for identical", "For a coded zygosity: 1, or 1, 3.",
                        kTwinSection, whenGiven(zygosity)}),
      fraternal(owner, {"fraternal", "Value for fraternal", "For a coded zygosity: 2, or 2, 4.",
                        kTwinSection, whenGiven(zygosity)}) {}

std::optional<TwinColumns> TwinOptions::read(const Inputs& inputs) const {
  if (const std::optional<Column> ids = inputs[pair]) {
    return TwinColumns{*ids, inputs[zygosity], inputs[identical], inputs[fraternal]};
  }
  if (inputs.has(zygosity)) {
    throw Incomplete(
        "Choose the id of each pair of twins (option “twin_pair”): the zygosity needs it.");
  }
  return std::nullopt;
}

double TwinOptions::identicalShare(const Inputs& inputs, const TwinTally& twins) const {
  // To the digits that the row's name shows.
  const double found = std::round(1000 * twins.identicalAmongUnknown().value) / 1000;
  return inputs[unknownIdentical].value_or(std::clamp(found, kLeastShare, 1 - kLeastShare));
}

}  // namespace kinscope::pedigree

#pragma once

#include <optional>

#include "core/options/data_options.h"
#include "core/options/scalar_options.h"
#include "core/pedigree/births.h"

namespace kinscope::pedigree {

// The columns that mark twins and adoptees in a file of people.
class TwinOptions {
 public:
  TwinOptions(OptionSet& owner, const DataOption& data);

  // Nothing without the column of pairs.
  std::optional<TwinColumns> read(const Inputs& inputs) const;
  // Of the pairs of unknown zygosity: as given, or else from the file. Never 0 or 1.
  double identicalShare(const Inputs& inputs, const TwinTally& twins) const;

  OptionalColumnOption pair, zygosity, adopted;
  OptionalNumberOption unknownIdentical;
  TextOption identical, fraternal;
};

}  // namespace kinscope::pedigree

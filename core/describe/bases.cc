#include "core/describe/bases.h"

#include <cmath>

namespace kinscope {

Presence presenceOf(const Sampling& sampling, const Column& column) {
  PeopleCounter present(sampling), missing(sampling);
  for (std::size_t row = 0; row < column.size(); ++row) {
    (column.missingAt(row) ? missing : present).add(row);
  }
  const std::vector<Basis> parts = partsOfTotal({present.take(), missing.take()});
  return {parts[0], parts[1]};
}

std::vector<Basis> basesOfBins(const Sampling& sampling, const Numbers& values,
                               const Histogram& bins) {
  if (bins.centers.empty()) return {};
  std::vector<Code> codes(values.size(), kMissingCode);
  for (std::size_t row = 0; row < values.size(); ++row) {
    const double bin = std::floor((values[row] - bins.centers.front()) / bins.width + 0.5);
    if (bin >= 0 && bin < std::ssize(bins.centers)) codes[row] = static_cast<Code>(bin);
  }
  return basesOf(sampling, {std::move(codes), bins.centers.size()});
}

Basis basisOfPair(const Sampling& sampling, const Numbers& one, const Numbers& other) {
  PeopleCounter both(sampling);
  for (std::size_t row = 0; row < one.size(); ++row) {
    if (!isMissing(one[row]) && !isMissing(other[row])) both.add(row);
  }
  return both.take();
}

}  // namespace kinscope

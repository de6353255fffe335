#pragma once

#include <string>

#include "core/twins/mothers.h"

namespace kinscope {

// How many twins stand behind the results. However many mothers there are, robust errors are only
// as good as these counts.
struct TwinSupport {
  // Of the rarer kind: the number of equally weighted, independent pairs that would do as well.
  double pairs = 0;
  // The covariates with a category, or a tail, in which few pairs are expected.
  std::vector<std::string> thinCovariates;
};

TwinSupport twinSupport(const Mothers& mothers);

}  // namespace kinscope

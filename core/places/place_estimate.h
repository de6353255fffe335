#pragma once

#include "core/stats/inference.h"

namespace kinscope {

struct PlaceEstimate {
  Estimate estimate;
  double degrees = kInfinity;
  // The error that shrinkage allows for. It differs from the estimate's only for a share of few
  // children, whose own error is smallest just when chance has made the share small.
  double noise = kMissing;
  std::size_t failedDraws = 0;
};

}  // namespace kinscope

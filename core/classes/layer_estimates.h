#pragma once

#include "core/classes/layer_measures.h"
#include "core/stats/estimates.h"

namespace kinscope {

// The measures of the classes' own table, in their order, with errors under the sample's design or
// from its resampling. `quantities` has their names. A value that can have no error is left
// missing. Unless they are resampled, the errors of log φ are multiplied by `widening`.
Estimates estimateLayers(const std::shared_ptr<const CrossedClasses>& classes,
                         const LayerMeasures& measures, std::vector<Quantity> quantities,
                         double widening, Progress& progress);

}  // namespace kinscope

#include "core/analyses/instruments/shared_parts.h"

#include "core/analyses/model_warnings.h"
#include "core/base/error.h"

namespace kinscope {

void declareOnWholeSample(Report& report, const Basis& whole) {
  report.basis = whole;
  const auto declare = [](auto& outputs) {
    for (auto& output : outputs) output.basis = weakest(output.basis, Basis::wholeSample());
  };
  declare(report.values);
  declare(report.tables);
  declare(report.figures);
  declare(report.models);
}

std::string drawnUnitsText(const Sampling& sampling) {
  return sampling.strata ? "the survey’s sampling units" : unitsNoun(sampling);
}

void requireNoReplicates(const Sampling& sampling) {
  if (!sampling.replicates) return;
  throw Error(
      "The design’s replicate weights give the errors already. Clear the bootstrap draws "
      "(bootstrap).");
}

}  // namespace kinscope

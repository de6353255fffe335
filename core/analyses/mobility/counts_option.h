#pragma once

#include "core/data/sample.h"
#include "core/options/data_options.h"
#include "core/report/report.h"

namespace kinscope {

// "counts": frequency weights for one analysis, so that a published table needs no design.
class CountsOption : public OptionalColumnOption {
 public:
  CountsOption(OptionSet& owner, const DataOption& data, std::string section = {});

  // The data set with these counts. Throws an Error if it has another design.
  Table countedData(const Inputs& inputs) const;
};

// Each of the people whom a row counts gets its weight. This warns of weights that look as if they
// had been summed over those people already.
void addSummedWeightsWarning(Report& report, const Table& counted,
                             const std::optional<Column>& weights);

}  // namespace kinscope

#include "core/project/data_set.h"

#include "core/analyses/catalog.h"
#include "core/base/text.h"

namespace kinscope {

std::vector<Step> DataSet::allSteps() const {
  std::vector<Step> all = steps;
  all.insert(all.end(), computed.begin(), computed.end());
  if (!trimmed(filter).empty()) all.emplace_back(RowFilter{filter});
  return all;
}

void DataSet::setAllSteps(std::vector<Step> all) {
  steps = std::move(all);
  computed.clear();
  filter.clear();
  if (!steps.empty() && std::holds_alternative<RowFilter>(steps.back())) {
    filter = std::get<RowFilter>(steps.back()).formula;
    steps.pop_back();
  }
  for (; !steps.empty() && std::holds_alternative<ComputedColumn>(steps.back()); steps.pop_back()) {
    computed.insert(computed.begin(), std::get<ComputedColumn>(steps.back()));
  }
}

DataSet mapDataNames(DataSet data, const std::function<std::string(const std::string&)>& change) {
  if (auto* simulation = std::get_if<SimulationSource>(&data.source)) {
    if (const Simulator* simulator = catalog().findSimulator(simulation->kind)) {
      simulation->options = mapDataNames(simulator->options(), simulation->options, change);
    }
  }
  for (Step& step : data.steps) {
    if (std::string* name = otherDataName(step)) *name = change(*name);
  }
  return data;
}

}  // namespace kinscope

#include "core/project/data_set.h"

#include "core/analyses/catalog.h"

namespace kinscope {

DataSet mapDataNames(DataSet data, const std::function<std::string(const std::string&)>& change) {
  if (auto* simulation = std::get_if<SimulationSource>(&data.source)) {
    if (const Simulator* simulator = catalog().findSimulator(simulation->kind)) {
      simulation->options = mapDataNames(simulator->options(), simulation->options, change);
    }
  }
  return data;
}

}  // namespace kinscope

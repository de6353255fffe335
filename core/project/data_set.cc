#include "core/project/data_set.h"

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

std::size_t DataSet::stepCount() const {
  return steps.size() + computed.size() + (trimmed(filter).empty() ? 0 : 1);
}

}  // namespace kinscope

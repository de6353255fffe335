#include "core/options/analyses_option.h"

#include "core/base/text.h"
#include "core/formula/estimate_calls.h"
#include "core/options/figures_option.h"

namespace kinscope {

bool EstimatesFormulaOption::isLacking(const Inputs& inputs) const {
  return trimmed(read(inputs)).empty();
}

void EstimatesFormulaOption::check(const Inputs& inputs) const {
  if (isLacking(inputs) || !estimateCalls(read(inputs)).empty()) return;
  throw Error("The formula {} has no estimate. Write one as b(\"ANALYSIS\", \"TERM\").",
              inQuotes(read(inputs)));
}

std::vector<AnalysisUse> analysesUsed(const Inputs& inputs) {
  std::vector<AnalysisUse> used;
  for (const Option* option : inputs.options().all()) {
    if (const auto* list = dynamic_cast<const AnalysesOption*>(option)) {
      const bool draws = dynamic_cast<const FigureSourceOption*>(list) != nullptr;
      for (const std::string& id : inputs[*list]) used.push_back({.id = id, .drawsFigures = draws});
    } else if (const auto* formula = dynamic_cast<const EstimatesFormulaOption*>(option)) {
      for (const EstimateCall& call : estimateCalls(inputs[*formula])) {
        used.push_back({call.name.analysis, true});
      }
    } else if (const auto* records = dynamic_cast<const RecordsOptionBase*>(option)) {
      for (const Inputs& record : inputs[*records]) {
        for (AnalysisUse& use : analysesUsed(record)) used.push_back(std::move(use));
      }
    }
  }
  return used;
}

}  // namespace kinscope

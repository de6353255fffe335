#include "core/options/analyses_option.h"

#include "core/base/text.h"
#include "core/formula/estimate_calls.h"
#include "core/formula/formula.h"
#include "core/options/figures_option.h"

namespace kinscope {

TreeValue AnalysesOption::withReferences(const Inputs& inputs, ResultNames& names) const {
  TreeValue ids = inputs.given(*this);
  forEachText(ids, [&](std::string& id) { id = names.analysis(id); });
  return ids;
}

TreeValue EstimatesFormulaOption::withReferences(const Inputs& inputs, ResultNames& names) const {
  TreeValue value = inputs.given(*this);
  forEachText(value, [&](std::string& formula) {
    bool changed = false;
    const auto renamed = [&](const EstimateName& old) {
      const std::string id = names.analysis(old.analysis);
      const EstimateName name{id, names.term(id, old.term), names.run(id, old.run)};
      changed = changed || name != old;
      return name.call();
    };
    try {
      const std::string rewritten = replaceEstimateCalls(formula, renamed);
      if (changed) formula = rewritten;
    } catch (const FormulaError&) {
      return;  // running the analysis reports it
    }
  });
  return value;
}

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

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/formula/formula.h"

// Formulas over the estimates of analyses: b("ID", "TERM"), or b("ID", "TERM", "RUN") for one group
// or variant of several.
namespace kinscope {

struct EstimateName {
  std::string analysis;
  std::string term;
  std::string run;

  // As a formula spells it.
  std::string call() const;
  bool operator==(const EstimateName&) const = default;
};

struct EstimateCall {
  EstimateName name;
  FormulaSpan span;
};

// In the order of the text. Throws a FormulaError if the formula or a call cannot be read, or if it
// has a bare name.
std::vector<EstimateCall> estimateCalls(std::string_view formula);

// The formula with each call replaced by what `text` gives for it.
std::string replaceEstimateCalls(std::string_view formula,
                                 const std::function<std::string(const EstimateName&)>& text);

}  // namespace kinscope

#pragma once

#include "core/options/list_options.h"

namespace kinscope {

// The ids of other analyses of the project, at least one. Workspace::earlier() has their reports.
class AnalysesOption : public TextsOption {
 public:
  AnalysesOption(OptionSet& owner, About about) : TextsOption(owner, std::move(about)) {}

  std::string expects() const override { return "a list of ids of analyses"; }
  bool isLacking(const Inputs& inputs) const override { return !inputs.has(*this); }
  KINSCOPE_VISITABLE
};

}  // namespace kinscope

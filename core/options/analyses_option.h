#pragma once

#include "core/options/list_options.h"
#include "core/options/referring_option.h"

// Options that name other analyses of the project. Workspace::earlier() has their reports.
namespace kinscope {

// Their ids, at least one.
class AnalysesOption : public TextsOption, public ReferringOption {
 public:
  // The form offers analyses of these `kinds`, or with none given all that have estimates.
  AnalysesOption(OptionSet& owner, About about, std::vector<std::string> kinds = {})
      : TextsOption(owner, std::move(about)), kinds_(std::move(kinds)) {}

  const std::vector<std::string>& kinds() const { return kinds_; }
  std::string expects() const override { return "a list of ids of analyses"; }
  bool isLacking(const Inputs& inputs) const override { return !inputs.has(*this); }
  TreeValue withReferences(const Inputs& inputs, ResultNames& names) const override;
  KINSCOPE_VISITABLE

 private:
  std::vector<std::string> kinds_;
};

// A formula over their estimates; see core/formula/estimate_calls.h.
class EstimatesFormulaOption : public TextOption, public ReferringOption {
 public:
  EstimatesFormulaOption(OptionSet& owner, About about) : TextOption(owner, std::move(about)) {}

  std::string expects() const override { return "a formula of b(\"ID\", \"TERM\")"; }
  bool isLacking(const Inputs& inputs) const override;
  void check(const Inputs& inputs) const override;
  TreeValue withReferences(const Inputs& inputs, ResultNames& names) const override;
};

struct AnalysisUse {
  std::string id;
  bool combinesEstimates = false;
  bool drawsFigures = false;
};
// Those that valid inputs name, in records too.
std::vector<AnalysisUse> analysesUsed(const Inputs& inputs);

}  // namespace kinscope

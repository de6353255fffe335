#pragma once

#include "core/options/analyses_option.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// The other analyses that have one of these kinds or, with none given, that have estimates.
std::vector<Keyword> offeredAnalyses(const std::vector<std::string>& kinds, const FormState& state);

// A list of those that the option takes, to tick in the order wanted.
OptionEditor* makeAnalysesEditor(const AnalysesOption& option);

}  // namespace kinscope::ui

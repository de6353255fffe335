#pragma once

#include "core/options/analyses_option.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// A formula, and a button that inserts an estimate of another analysis.
OptionEditor* makeEstimatesFormulaEditor(const EstimatesFormulaOption& option);

}  // namespace kinscope::ui

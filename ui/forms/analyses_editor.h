#pragma once

#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// A check box for each of the project's other analyses. They count in the order of ticking.
OptionEditor* makeAnalysesEditor(const AnalysesOption& option);

}  // namespace kinscope::ui

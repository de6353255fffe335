#pragma once

#include "core/options/figures_option.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// The figures of a sheet, to add, order, title and remove.
OptionEditor* makeFiguresEditor(const FiguresOption& option);

}  // namespace kinscope::ui

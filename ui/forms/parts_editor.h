#pragma once

#include "core/options/parts_option.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// A tick list of what the latest report offers for the option.
OptionEditor* makePartsEditor(const PartsOption& option);

}  // namespace kinscope::ui

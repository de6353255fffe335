#pragma once

#include "core/options/file_option.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// A list of no file, the one in use, those that come with Kinscope, and a way to a file dialog.
OptionEditor* makeFileEditor(const FileOption& option);

}  // namespace kinscope::ui

#pragma once

#include <QString>

#include "ui/forms/option_editor.h"

// The values of "Repeat over", as they are offered and typed. A null option is a parameter.
namespace kinscope::ui {

bool canRepeatOver(const Option& option);
// All of a choice's or a flag's, and otherwise the present one.
TreeValue::List startingValues(const Option& option, const Inputs& inputs);
std::vector<Keyword> valueChoices(const Option& option, const FormState& state);
QString valuesHint(const Option* option);

// Numbers may be several, or a range: "1 2 5", "25 to 55 by 5". Terms with commas between them are
// one list, and "none" is the empty one. Other text is kept, so that the option's error can name
// it.
TreeValue::List valuesIn(const std::string& text, const Option* option);

}  // namespace kinscope::ui

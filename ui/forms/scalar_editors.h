#pragma once

#include "core/options/data_options.h"
#include "core/options/list_options.h"
#include "ui/forms/option_editor.h"

// The editors that are a single field, box or list.
namespace kinscope::ui {

OptionEditor* makeChoiceEditor(const ChoiceOptionBase& option);
OptionEditor* makeDataEditor(const DataOption& option);
OptionEditor* makeFlagEditor(const FlagOption& option);
OptionEditor* makeNumberEditor(const NumberOptionBase& option);
OptionEditor* makeNumbersEditor(const NumbersOption& option);
OptionEditor* makeTextEditor(const TextOption& option);
OptionEditor* makeTextsEditor(const TextsOption& option);

// What the option suggests now; nothing if that depends on an option that is wrong.
std::vector<Keyword> suggested(const Suggestions& suggest, const Inputs& inputs);

}  // namespace kinscope::ui

#pragma once

#include "ui/data/step_form.h"

namespace kinscope::ui {

StepForm* makeForm(const CollapseOptions& step, const StepForm::Context& context);
StepForm* makeForm(const LongOptions& step, const StepForm::Context& context);
StepForm* makeForm(const WideOptions& step, const StepForm::Context& context);

// What a field offers for the numbered columns of a table: "inc (inc1985 … inc2000)".
std::vector<Keyword> stubChoices(const Table& table);

}  // namespace kinscope::ui

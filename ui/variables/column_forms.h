#pragma once

#include "ui/data/step_form.h"

namespace kinscope::ui {

StepForm* makeForm(const ColumnEdit& step, const StepForm::Context& context);
StepForm* makeForm(const RecodeOptions& step, const StepForm::Context& context);
StepForm* makeForm(const SortOptions& step, const StepForm::Context& context);
StepForm* makeForm(const DropOptions& step, const StepForm::Context& context);

}  // namespace kinscope::ui

#include "ui/forms/bootstrap_form.h"

#include "core/base/error.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

struct BootstrapOptions {
  static constexpr const char* kSection = "Bootstrap";

  OptionSet all;
  FlagOption wanted{
      all,
      {"resample", "Bootstrap the errors", "Draws rows, or clusters within strata.", kSection},
      false};
  Condition isWanted = [this](const Inputs& inputs) { return inputs[wanted]; };
  IntegerOption draws{all,
                      {"resample_draws", "Draws", "More give steadier errors.", kSection, isWanted},
                      {Bootstrap().draws, Bootstrap::kFewestDraws, Bootstrap::kMostDraws}};
  IntegerOption seed{
      all,
      {"resample_seed", "Seed", "The same seed gives the same draws.", kSection, isWanted},
      {1, 0, Bootstrap::kLargestSeed}};
};

const BootstrapOptions& bootstrapOptions() {
  static const BootstrapOptions options;
  return options;
}

}  // namespace

BootstrapForm::BootstrapForm()
    : form_(new OptionForm(bootstrapOptions().all)), problem_(makeLabel({}, TextLook::Strong)) {
  auto* column = makeColumn(this, 0);
  column->addWidget(form_);
  column->addWidget(problem_);
  problem_->hide();
  connect(form_, &OptionForm::edited, this, [this](const Option& option, const TreeValue& value) {
    const BootstrapOptions& options = bootstrapOptions();
    Fields values = values_;
    values.set(option.name(), value);
    const Inputs inputs(options.all, values, Inputs::DataSets());
    try {
      const Bootstrap bootstrap{inputs[options.draws],
                                static_cast<std::uint64_t>(inputs[options.seed])};
      problem_->hide();
      emit edited(inputs[options.wanted] ? std::optional(bootstrap) : std::nullopt);
    } catch (const Error& error) {
      problem_->setText(error.what());
      problem_->show();
    }
  });
}

void BootstrapForm::display(const std::optional<Bootstrap>& bootstrap) {
  const BootstrapOptions& options = bootstrapOptions();
  problem_->hide();
  values_ = {};
  if (bootstrap) {
    values_ = {{options.wanted.name(), true},
               {options.draws.name(), bootstrap->draws},
               {options.seed.name(), static_cast<double>(bootstrap->seed)}};
  }
  form_->display({Inputs(options.all, values_, Inputs::DataSets())});
}

}  // namespace kinscope::ui

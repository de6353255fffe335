#include "ui/common/parameter_sliders.h"

#include <cmath>

namespace kinscope::ui {

ParameterSliders::Setting ParameterSliders::of(const std::string& name, double value) {
  const auto [place, added] = known_.try_emplace(name);
  Setting& setting = place->second;
  const bool whole = value == std::floor(value);
  if (added || value < setting.slider.min || value > setting.slider.max ||
      (setting.whole && !whole)) {
    const bool year = whole && value >= 1500 && value <= 2200;
    const bool counts = whole && std::abs(value) >= 2;
    const double reach = year ? 30 : std::max(std::abs(value), counts ? 10.0 : 1.0);
    const double low = value >= 0 && !year ? std::max(0.0, value - reach) : value - reach;
    setting = {{.option = name, .label = name, .min = low, .max = value + reach}, counts};
  }
  setting.slider.value = value;
  return setting;
}

}  // namespace kinscope::ui

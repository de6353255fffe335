#pragma once

#include <map>
#include <string>

#include "core/report/report.h"

namespace kinscope::ui {

// Sliders for the parameters of data sets, which declare no range. Each gets one around the value
// that it first shows, and a new one when a typed value falls outside.
class ParameterSliders {
 public:
  struct Setting {
    Slider slider;
    bool whole = false;
  };

  Setting of(const std::string& name, double value);

 private:
  std::map<std::string, Setting> known_;
};

}  // namespace kinscope::ui

#pragma once

#include <vector>

#include "core/project/project.h"
#include "core/report/report.h"

// What the sliders and the “New sample” button of a lesson or a presentation do to a project.
namespace kinscope {

struct StepControl {
  LessonSlider target;  // with `data` or `analyses` filled in
  Slider setting;
  bool whole = false;
};

// The step's sliders at their present values. `report` is the latest of the step's analysis. Throws
// an Error if a slider names something that is not there, or has no range.
std::vector<StepControl> stepControls(const Project& project, const LessonStep& step,
                                      const Report& report);

void moveControl(Project& project, const StepControl& control, double value);

// Whether the analysis is of simulated data, or is a simulation itself.
bool canDrawNewSample(const Project& project, const std::string& id);
// Advances the seeds of the simulated data sets, and of such analyses, by the same amount.
void drawNewSample(Project& project);

}  // namespace kinscope

#pragma once

#include "core/analyses/inference_options.h"
#include "core/analyses/instruments/twin_study.h"

// The headline values, warnings, notes and model summaries of the twin-iv report.
namespace kinscope {

void addTwinValues(Report& report, const TwinStudy& study, double theta);
void addTwinRemarks(Report& report, const TwinStudy& study,
                    const std::vector<NamedInstrument>& instruments, const ErrorChoice& errors);
void addTwinModels(Report& report, const TwinStudy& study,
                   const std::vector<NamedInstrument>& instruments, const ErrorChoice& errors);

}  // namespace kinscope

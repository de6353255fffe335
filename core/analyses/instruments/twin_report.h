#pragma once

#include "core/report/report.h"
#include "core/twins/twin_estimates.h"

// The parts of the twin-iv report.
namespace kinscope {

std::string thetaText(double theta);

// In twin_figures.cc.
Figure thetaFigure(const TwinStudy& study, double theta);
Figure instrumentsFigure(const TwinStudy& study, const TwinEffects& effects);

// In twin_tables.cc.
ReportTable twinEstimatesTable(const TwinStudy& study, const TwinEffects& effects);
ReportTable thetaBoundsTable(const TwinStudy& study, Interval thetas);
ReportTable placeboTable(const TwinStudy& study, const std::vector<NamedInstrument>& instruments,
                         const std::vector<Placebo>& placebos);
ReportTable twinBootstrapTable(const TwinStudy& study,
                               const std::vector<NamedInstrument>& instruments,
                               const TwinDraws& draws);
ReportTable randomExclusionTable(const TwinStudy& study, const std::vector<double>& draws);

// In twin_remarks.cc.
void addTwinValues(Report& report, const TwinStudy& study, const TwinEffects& effects,
                   double theta);
void addTwinRemarks(Report& report, const TwinStudy& study, const TwinEffects& effects);

// In twin_models.cc. From the report's tables "estimates" and "placebo".
void addTwinModels(Report& report, const TwinStudy& study);

}  // namespace kinscope

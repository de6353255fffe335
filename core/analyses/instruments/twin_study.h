#pragma once

#include <functional>

#include "core/report/report.h"
#include "core/twins/best_balance.h"
#include "core/twins/simulated_mothers.h"
#include "core/twins/twin_support.h"

// What the parts of the twin-iv report share.
namespace kinscope {

// All that does not depend on theta.
struct TwinStudy {
  Mothers mothers;
  TwinIv model;
  TwinSupport support;
  std::optional<BestBalance> best;  // if there is a theta_min
  std::optional<MothersModel> truth;
  std::vector<double> thetas;  // a grid over [-1, 1]
  std::vector<InstrumentFit> fits;
};

// A row of the tables.
struct NamedInstrument {
  Cell name;
  // Gives the instrument in any fit of the model, such as a bootstrap draw.
  std::function<TwinInstrument(const TwinIv&)> in;
  InstrumentFit fit;
  bool estimatesTheta = false;
};

// A pre-birth outcome, fitted on the rows that have it.
struct Placebo {
  TermName outcome;
  std::size_t rows = 0;
  TwinIv model;
  double pAtBestBalance = kMissing;  // allows for the estimated theta
};

std::string thetaText(double theta);

// In twin_figures.cc.
Figure thetaFigure(const TwinStudy& study, double theta);
Figure instrumentsFigure(const TwinStudy& study, const std::vector<NamedInstrument>& instruments);

// In twin_tables.cc.
std::vector<NamedInstrument> twinInstruments(const TwinStudy& study, double theta);
ReportTable twinEstimatesTable(const TwinStudy& study,
                               const std::vector<NamedInstrument>& instruments);
ReportTable thetaBoundsTable(const TwinStudy& study, Interval thetas);
ReportTable placeboTable(const TwinStudy& study, const std::vector<NamedInstrument>& instruments,
                         const std::vector<Placebo>& placebos);
ReportTable twinBootstrapTable(const TwinStudy& study,
                               const std::vector<NamedInstrument>& instruments,
                               const std::vector<TwinIv>& draws);
ReportTable randomExclusionTable(const TwinStudy& study, const std::vector<double>& draws);

}  // namespace kinscope

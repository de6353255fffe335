#include "core/analyses/catalog.h"
#include "core/analyses/general/general.h"
#include "core/analyses/general/panel_simulator.h"

namespace kinscope {

void addGeneralMembers(Catalog& catalog) {
  catalog.analyses.push_back(makeDescribe());
  catalog.analyses.push_back(makeRegression());
  catalog.analyses.push_back(makeModelTable());
  catalog.analyses.push_back(makeCombination());
  catalog.analyses.push_back(makeFigureSheet());
  catalog.simulators.push_back(makePanelSimulator());
}

}  // namespace kinscope

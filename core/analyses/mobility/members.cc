#include "core/analyses/catalog.h"
#include "core/analyses/mobility/mobility.h"

namespace kinscope {

void addMobilityMembers(Catalog& catalog) {
  catalog.analyses.push_back(makeMobilitySummary());
  catalog.analyses.push_back(makeMobilityCurve());
  catalog.analyses.push_back(makeTwoSampleIv());
  catalog.analyses.push_back(makeSimulateCurve());
  catalog.simulators.push_back(makeIncomeSimulator());
}

}  // namespace kinscope

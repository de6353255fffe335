#include "core/analyses/catalog.h"
#include "core/analyses/instruments/instruments.h"

namespace kinscope {

void addInstrumentMembers(Catalog& catalog) {
  catalog.analyses.push_back(makeTwinIv());
  catalog.analyses.push_back(makeTwinRates());
  catalog.analyses.push_back(makeUncleIv());
  catalog.analyses.push_back(makeSimulateGenes());
  catalog.simulators.push_back(makeMothersSimulator());
  catalog.simulators.push_back(makeUnclesSimulator());
  catalog.simulators.push_back(makeConscriptsSimulator());
}

}  // namespace kinscope

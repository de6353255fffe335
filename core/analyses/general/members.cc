#include "core/analyses/catalog.h"
#include "core/analyses/general/general.h"

namespace kinscope {

void addGeneralMembers(Catalog& catalog) {
  catalog.analyses.push_back(makeDescribe());
  catalog.analyses.push_back(makeRegression());
  catalog.analyses.push_back(makeSideBySide());
  catalog.analyses.push_back(makeCombination());
}

}  // namespace kinscope

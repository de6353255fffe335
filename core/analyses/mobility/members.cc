#include "core/analyses/catalog.h"

namespace kinscope {

void addMobilityMembers(Catalog&) {}

}  // namespace kinscope

#include "core/analyses/catalog.h"

namespace kinscope {

void addKinshipMembers(Catalog&) {}

}  // namespace kinscope
